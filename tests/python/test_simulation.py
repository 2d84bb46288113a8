import pickle
import re
from pathlib import Path

import numpy as np
import pytest
import tifffile
from IPython.core.formatters import DisplayFormatter

import millscape


def volume_of(mesh):
    a, b, c = np.moveaxis(mesh.points_mm[mesh.triangles].astype(float), 1, 0)
    return np.einsum("ij,ij", a, np.cross(b, c)) / 6


def test_report_is_what_the_program_prints(scenes, program):
    simulation = millscape.Simulation(scenes / "loads.toml", settings={"cut.feed_per_rev": 0.3})
    printed = program("run", scenes / "loads.toml", "--set", "cut.feed_per_rev=0.3", "--write", "none")
    assert simulation.report() == printed
    assert simulation.figure("surface.h_max_um") == printed["surface"]["h_max_um"]
    assert simulation.figure("Rz") == printed["roughness"]["Rz_um"]
    assert simulation.figure("surface.h_max_formula_um") is None


@pytest.mark.parametrize("name", ["nr", "variable-helix", "rough-then-finish", "slot-probes", "face-wiper"])
def test_a_reports_scene_serves_as_a_dict(scenes, name):
    first = millscape.Simulation(scenes / f"{name}.toml")
    again = millscape.Simulation(first.report()["scene"])
    assert again.figure("surface.h_max_um") == pytest.approx(first.figure("surface.h_max_um"), rel=1e-6)


def test_values_may_be_numpy_or_lengths_or_awkward_texts(plain):
    plain["cutter"].update(teeth=np.int64(2), runout=np.array([0, 0.004]), helix=None)
    plain["probe"] = [{"name": 'a "b"\\ é 😀', "at": (1, 0, 0.5), "size": [0.5, 0.5]}]
    settings = {"cut": {"axial_depth": "900 um"}, "cutter.diameter": np.float32(16)}
    scene = millscape.Simulation(plain, settings).report()["scene"]
    assert scene["cutter"]["runout"] == [0, 0.004]
    assert (scene["cut"]["axial_depth"], scene["cutter"]["diameter"]) == (0.9, 16)
    assert scene["probe"][0]["name"] == 'a "b"\\ é 😀'


def test_bad_input_names_its_key(plain, tmp_path):
    plain["cutter"]["diameter"] = -1
    with pytest.raises(ValueError, match="^cutter.diameter: ") as caught:
        millscape.Simulation(plain)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (type(error), error.key, error.file) == (millscape.InputError, "cutter.diameter", None)

    (tmp_path / "a.toml").write_text("[cutter]\nteeth = 2\ndiameter = 0\n")
    with pytest.raises(millscape.InputError) as caught:
        millscape.Simulation(tmp_path / "a.toml")
    error = caught.value
    assert (error.key, Path(error.file).name, error.line) == ("cutter.diameter", "a.toml", 3)


@pytest.mark.parametrize("settings, words", [
    ({"cut.fead_per_rev": 1}, "did you mean"),
    ({"cutter.teeth": 2.5}, "cutter.teeth"),
    ({"cutter.helix": float("nan")}, "cutter.helix"),
    ({"cutter.helix": {1, 2}}, "not a number"),
    ({"cutter.runout": [0, None]}, "cutter.runout"),
])
def test_bad_settings_are_refused(plain, settings, words):
    with pytest.raises(millscape.InputError, match=words):
        millscape.Simulation(plain, settings)


@pytest.mark.parametrize("direction", ["up", "down"])
def test_heights_and_labels_follow_the_closed_form(plain, direction):
    plain["cut"]["direction"] = direction
    heights = millscape.Simulation(plain).heights(step_um=4, x_mm=(-1, 9), y_mm=(0.2, 0.6))
    assert (heights.z_um.shape, heights.dx_um, heights.dy_um) == ((100, 2500), 4, 4)
    assert sorted(heights.extent_mm[:2]) == pytest.approx([-1, 9])
    assert heights.extent_mm[2:] == pytest.approx((0.2, 0.6))
    arc = np.round(heights.x_mm / 0.2)
    expected = 1000 * (10 - np.sqrt(100 - (heights.x_mm - 0.2 * arc) ** 2))
    np.testing.assert_allclose(heights.z_um, np.tile(expected, (100, 1)), atol=1e-4)
    assert (heights.tooth == 1 + arc % 2).all()
    assert (heights.cell == 1 + abs(arc - arc[0])).all()


@pytest.mark.parametrize("name", ["paper-0.6", "nf", "variable-helix", "bull-nose"])
def test_labelled_cells_have_the_reported_sizes(scenes, name):
    simulation = millscape.Simulation(scenes / f"{name}.toml")
    report = simulation.report()
    heights = simulation.heights(step_um=4)
    assert heights.z_um.max() - heights.z_um.min() == pytest.approx(report["surface"]["h_max_um"], rel=0.05)
    across = np.broadcast_to(heights.y_mm[:, None], heights.cell.shape)
    cells = [cell for cell in simulation.cells() if cell["whole"] and cell["length_mm"] > 0.05]
    checked = 0
    for cell in cells[:20]:
        feed = report["scene"]["cut"]["feed_per_rev"]
        x_mm = cell["x_mm"] + feed * round((heights.x_mm.mean() - cell["x_mm"]) / feed)
        place = abs(heights.y_mm - cell["y_mm"]).argmin(), abs(heights.x_mm - x_mm).argmin()
        assert heights.tooth[place] == cell["tooth"]
        own = heights.cell == heights.cell[place]
        assert own.sum(axis=1).max() * 0.004 == pytest.approx(cell["length_mm"], abs=0.009)
        assert np.ptp(across[own]) == pytest.approx(cell["width_mm"], abs=0.012, rel=0.03)
        checked += 1
    assert checked > 0


def test_a_map_may_be_of_a_probe_or_of_a_shape(scenes):
    simulation = millscape.Simulation(scenes / "slot-probes.toml")
    probe = simulation.report()["probes"][0]
    heights = simulation.heights(2, probe=probe["name"])
    assert heights.z_um.mean() == pytest.approx(probe["surface"]["mean_height_um"], rel=0.01)
    assert simulation.heights(10, shape=(30, 700)).tooth.shape == (30, 700)


@pytest.mark.parametrize("arguments, words", [
    ({"step_um": 0}, "above zero"),
    ({"step_um": float("nan")}, "above zero"),
    ({"step_um": 5000}, "more than the window"),
    ({"step_um": 0.001}, "points in a height map"),
    ({"step_um": 10, "y_mm": (0, 3)}, "only from 0 to 1"),
    ({"step_um": 10, "shape": (256, 256)}, "only from 0 to 1"),
    ({"x_mm": (1, 0)}, "lower place"),
    ({"step_um": 10, "x_mm": (0, 1), "shape": (5, 300)}, "do not make the window"),
    ({"shape": (5, 5)}, "need a step"),
    ({"probe": "corner"}, "no probe"),
])
def test_bad_maps_are_refused(plain, arguments, words):
    with pytest.raises(millscape.InputError, match=words):
        millscape.Simulation(plain).heights(**arguments)


def test_meshes_chips_and_forces_keep_their_balances(scenes):
    simulation = millscape.Simulation(scenes / "loads.toml", {"cut.axial_depth": 3})
    report = simulation.report()
    cut = report["scene"]["cut"]
    chips = simulation.chips()
    assert chips.volume_mm3.sum() == pytest.approx(cut["feed_per_rev"] * cut["radial_depth"] * 3, rel=0.03)
    assert [volume_of(mesh) for mesh in simulation.chip_meshes()] == pytest.approx(chips.volume_mm3, rel=0.01)
    volume = simulation.figure("workpiece.volume_mm3")
    assert volume_of(simulation.workpiece_mesh()) == pytest.approx(volume, rel=1e-3)
    depths = simulation.surface_mesh().points_mm[:, 1]
    assert 1000 * np.ptp(depths) == pytest.approx(report["surface"]["h_max_um"], rel=0.02)
    forces = simulation.forces()
    assert forces.force_N.shape == (len(forces.angle_deg), 3)
    assert forces.force_N[:, 1].mean() == pytest.approx(report["forces"]["mean_N"]["y"], rel=1e-3)
    assert forces.torque_Nm.mean() == pytest.approx(report["forces"]["mean_torque_Nm"], rel=1e-3)


def test_files_hold_the_same_heights(scenes, program, tmp_path):
    heights = millscape.Simulation(scenes / "nr.toml").heights(step_um=20)
    report = program("run", scenes / "nr.toml", "--write", "npy,tiff", "--step", "20um", "--out", tmp_path)
    assert (np.load(tmp_path / "surface.npy") == heights.z_um.astype(np.float32)).all()
    assert (np.load(tmp_path / "surface.tooth.npy") == heights.tooth).all()
    assert (np.load(tmp_path / "surface.cell.npy") == heights.cell).all()
    with tifffile.TiffFile(tmp_path / "surface.tiff") as tiff:
        np.testing.assert_allclose(tiff.asarray()[::-1], heights.z_um, atol=1e-3)
        assert np.divide(*tiff.pages[0].tags["XResolution"].value) == 500
    assert report["height_map"]["dx_um"] == 20
    assert report["height_map"]["x_mm"] == pytest.approx(heights.x_mm[[0, -1]])
    assert report["height_map"]["z_mm"] == pytest.approx(heights.y_mm[[0, -1]])


def test_any_export_is_written(plain, tmp_path):
    files = millscape.Simulation(plain).export(tmp_path, "all")["files"]
    assert {"workpiece.step", "surface.png", "surface.vtp", "surface.tiff", "report.html"} <= set(files)
    assert all((tmp_path / name).stat().st_size > 0 for name in files)


def test_a_program_gives_its_part_and_its_probes(source):
    simulation = millscape.Simulation(source / "tests/reference/arcs/bore.toml")
    assert simulation.figure("program.removed_mm3") == pytest.approx(300 * np.pi, rel=0.003)
    assert np.ptp(simulation.heights(2, probe="wall").z_um) == pytest.approx(0.506, rel=0.02)
    assert len(simulation.cells("wall")) in (25, 26)
    assert np.ptp(simulation.workpiece_mesh().points_mm, axis=0) == pytest.approx([30, 30, 5], abs=0.01)
    assert "data:image/svg+xml" in DisplayFormatter().format(simulation)[0]["text/html"]
    with pytest.raises(millscape.InputError, match="program"):
        simulation.chips()


def test_a_notebook_shows_pictures_and_figures(plain):
    plain["probe"] = [{"name": "<b>", "at": [1, 0, 0.5], "size": [0.5, 0.5]}]
    simulation = millscape.Simulation(plain)
    results = [simulation, simulation.heights(10), millscape.sweep(plain, {"feed": [0.2, 0.4]})]
    pages = [DisplayFormatter().format(result)[0]["text/html"] for result in results]
    assert all("data:image/svg+xml" in page and "<b>" not in page for page in pages)
    assert re.search(r"h_max +0\.5 µm", pages[0])


def test_all_that_is_public_is_documented():
    for name in millscape.__all__:
        thing = getattr(millscape, name)
        # A dataclass makes one up from its fields.
        assert thing.__doc__ and not thing.__doc__.startswith(f"{name}("), name
        if thing in (millscape.Simulation, millscape.Report):
            assert all(member.__doc__ for key, member in vars(thing).items() if key[0] != "_")
