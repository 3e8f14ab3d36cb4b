"""A model's curves and a laboratory's record, from their tables."""

from collections.abc import Mapping
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from scam.formats.tables.columns import find, numbers, read_curves
from scam.formats.tables.headings import Heading
from scam.formats.tables.names import Fit, fit, words_of
from scam.formats.tables.sheet import Sheet
from scam.formats.tables.source import Source
from scam.formats.tables.units import FORCE, LENGTH
from scam.limits import MAX_POINTS
from scam.model.protocols import turning_points
from scam.units.quantities import Dimension
from scam.units.systems import Units

Points = list[list[float]]
# Of the largest displacement: a smaller reversal in the record of a test is noise.
_NOISE = 0.01


def read_measured(given: Mapping[str, Any], units: Units) -> np.ndarray:
    """(rows, 2) of displacement and base shear. An instrument may miss a reading."""
    columns = {"displacement": LENGTH, "base_shear": FORCE}
    sheet = read_curves(Source.of(given, known=columns, flag="measured"), columns)
    return numbers(sheet, find(sheet, columns), columns, units, skip_gaps=True)


def read_points(given: Any, folder: Path, columns: Mapping[str, Dimension], units: Units) -> Points:
    """One curve. `given` is a file's name, or {file, columns, units}."""
    sheet = read_curves(Source.of(given, folder, columns), columns)
    if len(sheet.rows) > MAX_POINTS:
        raise sheet.refusal(f"has {len(sheet.rows):,} points, and the limit is {MAX_POINTS:,}.")
    return _curve(numbers(sheet, _found(sheet, columns, ["depth"]), columns, units).tolist())


def read_protocol(given: Any, folder: Path, column: str, units: Units) -> list[float]:
    """The turning points and the last point of one column, which may be the whole record of a test."""
    columns = {column: LENGTH if column == "displacement" else (0, 0)}
    sheet = read_curves(Source.of(given, folder, columns), columns)
    x = np.append(0, numbers(sheet, find(sheet, columns), columns, units, skip_gaps=True))
    points = turning_points(x.tolist(), 0)
    if len(points) == 1 and len(x) > 2:
        sheet.warn(f"the {column} never turns back, so this is one push. List amplitudes under `protocol.amplitudes`.")
    is_record = np.count_nonzero(x) > len(points)
    return turning_points(x.tolist(), _NOISE) if is_record else points


def read_moment_curves(
    given: Any, folder: Path, columns: Mapping[str, Dimension], units: Units
) -> list[dict[str, Any]]:
    """A section's curves: one for each compression in the table."""
    columns = {"compression": FORCE, **columns}
    sheet = read_curves(Source.of(given, folder, columns), columns)
    found = _found(sheet, columns, ["compression", "depth"])
    rows = numbers(sheet, found, columns, units, filled_down="compression").tolist()
    if "compression" not in found:
        return [{"points": _curve(rows)}]
    curves = groupby(sorted(rows, key=lambda row: row[0]), lambda row: row[0])
    return [{"compression": force, "points": _curve([row[1:] for row in group])} for force, group in curves]


def _found(sheet: Sheet, columns: Mapping[str, Dimension], optional: list[str]) -> dict[str, Heading]:
    unchosen = columns.keys() - sheet.source.columns.keys()
    if "compression" in unchosen and not any(fit(h.name, "compression") >= Fit.USUAL for h in sheet.headings):
        for name in (h.name for h in sheet.headings if _is_axial_force(h.name)):
            how = sheet.source.how("columns", "compression", name)
            raise sheet.refusal(
                f"'{name}' may have either sign. If it is positive in compression, name it compression, or give {how}."
            )
    found = find(sheet, columns, optional)
    # SAP2000 measures its Neutral Axis from the centroid, so that is no depth.
    if "depth" in unchosen and {("neutral", "axis"), ("net", "force")} <= {words_of(h.name) for h in sheet.headings}:
        found.pop("depth", None)
    return found


def _is_axial_force(name: str) -> bool:
    return words_of(name) in (("n",), ("p",), ("axial",)) or fit(name, "force") == Fit.EXPLICIT


def _curve(points: Points) -> Points:
    """It may be listed from either end. One that turns back is left for the model to refuse."""
    # With no curvature there is no neutral axis, and programs write 0 for its depth.
    points = [point[:2] if not any(point) else point for point in points]
    return points[::-1] if points[0][0] > points[-1][0] else points
