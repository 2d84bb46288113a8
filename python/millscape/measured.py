"""From what a user has measured to what the library takes."""

from __future__ import annotations

import csv
import os
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, Iterator, Mapping, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from .arrays import HeightMap, floats_of, packed
from .errors import InputError
from .scene import PathLike

if TYPE_CHECKING:
    from ._core import _Heights

Table = Union[Mapping[str, Iterable[object]], Sequence[Mapping[str, object]]]
Measured = Union[PathLike, HeightMap, Table, ArrayLike]
Names = Union[str, Iterable[str]]
Spacing = Union[float, Sequence[float], None]


def listed(names: Names | None) -> list[str]:
    """A list of names, from one too. A text may hold several, with commas between."""
    if isinstance(names, str):
        return [name.strip() for name in names.split(",")]
    return [] if names is None else [str(name) for name in names]


def from_um(length_um: float | None) -> float | None:
    if length_um is None:
        return None
    if isinstance(length_um, str) or np.ndim(length_um) > 0:
        raise TypeError(f"a length in µm is one number, not {length_um!r}")
    return float(length_um) / 1000


def _hints(unit: Names | None, spacing_um: Spacing, missing: float | None) -> dict[str, Any]:
    mm_per_unit, mm_per_place = _core.unit_sizes(listed(unit))
    steps_mm = [] if spacing_um is None else (np.ravel(spacing_um) / 1000).tolist()
    if len(steps_mm) > 2:
        raise InputError("give at most two spacings, for x and y")
    return {
        "mm_per_unit": mm_per_unit,
        "mm_per_place": mm_per_place,
        "spacing_mm": (steps_mm[0], steps_mm[-1]) if steps_mm else None,
        "missing": missing,
    }


def _map_of(array: Any, hints: Mapping[str, Any]) -> HeightMap:
    values = floats_of(array)
    if values.ndim == 2 and min(values.shape) in (2, 3):
        raise InputError(
            "this array looks like columns of places and heights. Give the heights alone, or name "
            'the columns, as in {"x (mm)": x, "z (um)": z}'
        )
    if hints["mm_per_unit"] is None or hints["spacing_mm"] is None:
        raise InputError('an array needs the unit and the spacing, as in unit="um", spacing_um=2.5')
    if hints["missing"] is not None:
        values = np.where(np.isclose(values, hints["missing"], rtol=2e-7, atol=0), np.nan, values)
    dx_mm, dy_mm = hints["spacing_mm"]
    return HeightMap(values * (1000 * hints["mm_per_unit"]), 1000 * dx_mm, 1000 * dy_mm)


def _cell_text(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return str(int(value))
    return "" if value is None or value != value else str(value)


def _is_table(measured: object) -> bool:
    has_rows = isinstance(measured, list) and any(isinstance(row, Mapping) for row in measured[:1])
    return has_rows or isinstance(measured, Mapping) or hasattr(measured, "columns")


def _write_table(table: Any, path: Path) -> None:
    if isinstance(table, list):
        table = {heading: [row.get(heading) for row in table] for heading in table[0]}
    elif any(name is not None for name in getattr(getattr(table, "index", None), "names", [])):
        table = table.reset_index()
    columns = {heading: list(values) for heading, values in table.items()}
    if not all(isinstance(heading, str) for heading in columns):
        raise InputError("a table's columns need names. For a matrix of heights, give table.to_numpy()")
    if len({len(values) for values in columns.values()}) != 1:
        raise InputError("a table's columns must all have the same length")
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        for row in zip(*columns.values()):
            writer.writerow(_cell_text(value) for value in row)


@contextmanager
def prepared(
    measured: Measured, unit: Names | None, spacing_um: Spacing, missing: float | None,
    columns: Names | None, channel: str | int | None,
) -> Iterator[tuple[PathLike | _Heights, dict[str, Any]]]:
    """A path or packed heights, and the hints for a file. A table is read by way of a file."""
    hints = _hints(unit, spacing_um, missing)
    hints.update(columns=listed(columns), channel=None if channel is None else str(channel))
    if isinstance(measured, (str, os.PathLike)):
        yield measured, hints
    elif _is_table(measured):
        with tempfile.TemporaryDirectory() as folder:
            _write_table(measured, Path(folder, "table.csv"))
            try:
                yield Path(folder, "table.csv"), hints
            except InputError as error:
                error.args = (str(error).replace(os.path.join(folder, "table.csv"), "the table"),)
                raise
    elif columns is not None or channel is not None:
        raise InputError("columns and channel are for files and tables; an array holds heights alone")
    elif not isinstance(measured, HeightMap):
        yield packed(_map_of(measured, hints)), {}
    elif any(hints.values()) or missing is not None:
        raise InputError("a HeightMap has its own unit and spacing, and marks missing points with NaN")
    else:
        yield packed(measured), {}
