"""One scene, and all that can be had of it."""

from __future__ import annotations

import threading
from contextlib import contextmanager
from typing import Any, Iterator, Sequence

import numpy as np

from . import _core, studies
from .arrays import Chips, Forces, Heights, Mesh, mesh_from, unpacked
from .display import notebook_html
from .measured import Measured, Names, Spacing, from_um, listed, prepared
from .reports import Comparison, Lobes, Report
from .scene import PathLike, Scene, SceneLike, Settings, opened


class Simulation:
    """A scene's results, each worked out when it is first asked for.

    `scene` is the path of a scene file or of a report, or a dict with a scene file's keys. `settings`
    override keys by their full names, as in {"cut.feed_per_rev": 0.8}. Bad input raises InputError.

    Threads take turns at one Simulation, and run different ones at once. A pickled one holds only its scene.
    """

    def __init__(self, scene: SceneLike, settings: Settings = None) -> None:
        self.scene = Scene.of(scene, settings)
        self._lock = threading.Lock()
        with opened(self.scene) as data:
            self._simulator = _core.Simulator(data)

    def __reduce__(self) -> tuple[type[Simulation], tuple[Scene]]:
        return type(self), (self.scene,)

    def __repr__(self) -> str:
        return f"<Simulation of {', '.join((self.scene.path.name, *self.scene.settings))}>"

    def _repr_html_(self) -> str:
        with self._in_turn() as simulator:
            report = Report(simulator.report())
            has_plan = "program" in report or report["surface"]["h_max_um"] is not None
            return notebook_html(str(report), [simulator.plan_svg()] if has_plan else report.plots)

    @contextmanager
    def _in_turn(self) -> Iterator[_core.Simulator]:
        with self._lock:
            yield self._simulator

    def scene_toml(self) -> str:
        """The scene as it was understood, with its settings and defaults filled in."""
        return self._simulator.scene_toml()

    def figure(self, key: str) -> float | None:
        """A figure of the report, such as "surface.h_max_um" or just "Rz". None where that has a null."""
        with self._in_turn() as simulator:
            return simulator.figure(key)

    def report(self) -> dict[str, Any]:
        """The dict that `millscape run --write none --json` prints."""
        with self._in_turn() as simulator:
            return dict(Report(simulator.report()))

    def summary(self) -> str:
        """The table and the notes that `millscape run` prints."""
        with self._in_turn() as simulator:
            return str(Report(simulator.report()))

    def heights(
        self, step_um: float | None = None, x_mm: Sequence[float] | None = None,
        y_mm: Sequence[float] | None = None, shape: Sequence[int] | None = None, probe: str | None = None,
    ) -> Heights:
        """The heights of the reported surface or of a probe, with each point's tooth and cell.

        The points lie in the middle of each step. `x_mm` and `y_mm` are the window's two ends along the feed
        and across it; by default it is the scene's. `shape` asks for so many rows and columns of that
        step, from the scene's least corner. `probe` is a probe's name, such as "floor".
        Without a step, the map has up to two million points.
        """
        options = {
            "step_mm": from_um(step_um), "x_mm": x_mm, "y_mm": y_mm, "probe": probe,
            "shape": None if shape is None else np.broadcast_to(shape, 2).tolist()[::-1],
        }
        with self._in_turn() as simulator:
            heights, along, across, *labels = simulator.marked_heights(options)
        plain = unpacked(heights)
        cut, tooth, cell = (np.frombuffer(label, np.int32).reshape(plain.z_um.shape) for label in labels)
        places = np.frombuffer(along), np.frombuffer(across)
        return Heights(plain.z_um, plain.dx_um, plain.dy_um, *places, cut, tooth, cell)

    def cells(self, probe: str | None = None) -> list[dict[str, Any]]:
        """A row for each cell, with its sizes and its lowest point; of one revolution, if they repeat."""
        with self._in_turn() as simulator:
            return simulator.cells(probe or "")

    def surface_mesh(self) -> Mesh:
        """The reported surface alone, with an edge along every ridge."""
        with self._in_turn() as simulator:
            return mesh_from(simulator.surface_mesh())

    def workpiece_mesh(self) -> Mesh:
        """The whole carved stock, closed."""
        with self._in_turn() as simulator:
            return mesh_from(simulator.workpiece_mesh())

    def chips(self, cut: int | None = None) -> Chips:
        """Each tooth's chip in a cut, which is counted from 1; by default in the last."""
        with self._in_turn() as simulator:
            volumes, pieces, thicknesses = np.array(simulator.chips(cut)).T.copy()
        return Chips(volumes, pieces.astype(np.int32), thicknesses)

    def chip_meshes(self) -> list[Mesh]:
        """Each tooth's chip in the last cut, with a closed shell for each of its pieces."""
        with self._in_turn() as simulator:
            return [mesh_from(mesh) for mesh in simulator.chip_meshes()]

    def forces(self, cut: int | None = None) -> Forces:
        """The forces of all teeth over a revolution of a cut. The scene must have a material."""
        with self._in_turn() as simulator:
            samples = np.frombuffer(simulator.forces(cut)).reshape(-1, 5)
        return Forces(samples[:, 0].copy(), samples[:, 1:4].copy(), samples[:, 4].copy())

    def lobes(self, speeds_rpm: studies.Values | None = None, max_depth_mm: float | None = None) -> Lobes:
        """The stability chart, as `millscape.lobes` gives it."""
        return studies.lobes(self.scene, speeds_rpm, max_depth_mm)

    def export(self, folder: PathLike, write: Names | None = None, *, step_um: float | None = None) -> Report:
        """Write files into a folder, as `millscape run` does. The report lists them under "files".

        `write` holds any of the words of --write, such as ["step", "x3p"]. `step_um` is for height maps.
        """
        options = {"write": None if write is None else listed(write), "step_mm": from_um(step_um)}
        with self._in_turn() as simulator:
            return Report(simulator.run(folder, options))


def compare(
    scene: SceneLike, measured: Measured = "", *, settings: Settings = None, unit: Names | None = None,
    spacing_um: Spacing = None, missing: float | None = None, columns: Names | None = None,
    channel: str | int | None = None, tolerance_percent: float | None = None, keep_scale: bool = False,
    photo: PathLike | None = None, pixel_size_um: float | None = None, out: PathLike | None = None,
) -> Comparison:
    """A scene against a scan, a trace, a table of cells or a photograph, as `millscape compare` gives it.

    `measured` is as for `measure`. A table may be a dict of columns, or a pandas DataFrame.
    """
    options = {
        "tolerance_percent": tolerance_percent, "keep_scale": keep_scale, "photo": photo,
        "pixel_size_mm": from_um(pixel_size_um),
    }
    with opened(scene, settings) as data:
        with prepared(measured, unit, spacing_um, missing, columns, channel) as (source, hints):
            report, *maps = _core.Simulator(data).compare(source, {**hints, **options})
    return Comparison(report, out, *(unpacked(one) if one else None for one in maps))
