"""Finds the table in a spreadsheet: its header, its units and its rows."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import numpy as np

from scam.errors import ModelError, Problem
from scam.formats.cells import Cells, read_cells
from scam.formats.decimals import with_decimal_points
from scam.model.base import DECIMAL
from scam.model.quantities import QUANTITY, Dimension, convert, in_units, is_unit
from scam.model.units import Units
from scam.model.wording import folded

# Each column that is ever looked for, and its other names.
_COLUMNS = {
    "displacement": "disp top_displacement roof_displacement lateral_displacement deflection",
    "base shear": "shear force load lateral_load lateral_force",
    "depth": "neutral_axis_depth neutral_axis c",
    "strain": "axial_strain",
    "force": "axial_force",
    "stress": "",
    "curvature": "phi",
    "moment": "bending_moment m",
    "compression": "axial_compression",
    "period": "t",
    "acceleration": "spectral_acceleration sa se",
}
_KNOWN = {word for name, others in _COLUMNS.items() for word in (folded(name), *others.split())}
_NO_UNIT = ("", "-", "\u2013", "1")


@dataclass(frozen=True)
class Sheet:
    """`rows` maps a line number to its cells, with decimal points. `units` has one for each heading, or ""."""

    path: Path
    headings: list[str]
    units: list[str]
    rows: Cells

    def refusal(self, message: str, line: int | None = None) -> ModelError:
        return ModelError([Problem((), message, str(self.path), line)])

    def place(self, name: str) -> int | None:
        known = list(map(folded, self.headings))
        found = [i for i, heading in enumerate(known) if heading == folded(name)]
        found = found or [i for i, heading in enumerate(known) if heading in _COLUMNS[name].split()]
        if len(found) > 1:
            raise self.refusal(f"has {len(found)} columns that could be '{name}': keep one.")
        return found[0] if found else None

    def filled_down(self, name: str) -> "Sheet":
        """A value that heads a block of rows is often written only once."""
        place, rows, last = self.place(name) or 0, {}, ""
        for line, row in self.rows.items():
            last = row[place] or last
            rows[line] = [*row[:place], last, *row[place + 1 :]]
        return replace(self, rows=rows)

    def numbers(self, columns: Mapping[str, Dimension], units: Units) -> np.ndarray:
        """(rows, columns), in these units. A column that names no unit is taken to be in them."""
        table = np.empty((len(self.rows), len(columns)))
        for i, (name, dimension) in enumerate(columns.items()):
            if (place := self.place(name)) is None:
                raise self.refusal(f"needs a column '{name}'. It has: {', '.join(self.headings)}.")
            unit = self.units[place]
            for j, (line, row) in enumerate(self.rows.items()):
                cell = row[place]
                try:
                    own = not (unit and re.fullmatch(DECIMAL, cell))
                    table[j, i] = (
                        convert(cell, dimension, units) if own else in_units(float(cell), unit, dimension, units)
                    )
                except ValueError as error:
                    given = f"{cell[:30]} {unit}".strip()
                    raise self.refusal(
                        f"{self.headings[place]} is {repr(given) if cell else 'empty'}: {error}", line
                    ) from None
        if not np.isfinite(table).all():
            raise self.refusal("holds a number that is too large.")
        return table


def read_sheet(path: Path, is_heading: Callable[[str], bool] = lambda name: folded(name) in _KNOWN) -> Sheet:
    """`is_heading` tells the header from the titles above it."""
    try:
        return _sheet(path, *read_cells(path), is_heading)
    except ModelError as error:
        raise ModelError([Problem((), p.message, str(path), p.line) for p in error.problems]) from None


def _name_and_unit(cell: str) -> tuple[str, str]:
    """Moment (kNm), Moment [kNm]; and for a known column also Moment / kNm, or moment_kNm."""
    cell = " ".join(cell[:300].lstrip("#").split())
    if match := re.fullmatch(r"(.*?) ?[(\[](.*)[)\]]", cell):
        return match[1], match[2].strip()
    for gap in reversed(list(re.finditer("[ ,/_]+", cell))):
        if folded(cell[: gap.start()]) in _KNOWN and is_unit(unit := cell[gap.end() :].removeprefix("in ")):
            return cell[: gap.start()], unit
    return cell, ""


def _header_line(cells: Cells, is_heading: Callable[[str], bool]) -> int:
    usual = Counter(sum(map(bool, row)) for row in reversed(cells.values())).most_common(1)
    scores = {
        line: (sum(is_heading(_name_and_unit(cell)[0]) for cell in row), sum(map(bool, row)) >= usual[0][1])
        for line, row in islice(cells.items(), 100)
        if not any(re.fullmatch(DECIMAL, cell.replace(",", ".")) for cell in row)
    }
    line = max(scores, key=scores.__getitem__, default=None)
    if line is None or not any(scores[line]):
        raise ModelError("needs a header row with a name over every column.")
    return line


def _sheet(path: Path, cells: Cells, delimiter: str, is_heading: Callable[[str], bool]) -> Sheet:
    start = _header_line(cells, is_heading)
    header, used = cells[start], [i for i, cell in enumerate(cells[start]) if cell]
    names, units = map(list, zip(*(_name_and_unit(header[i]) for i in used), strict=True))
    body = {}
    for line, row in cells.items():
        if line > start and any(QUANTITY.match(cell) for i, cell in enumerate(row) if i > used[0] and i not in used):
            message = "has a number under no heading. If commas mark decimals, part the columns with semicolons."
            raise ModelError([Problem((), message, line=line)])
        if line > start and row != header and any(kept := [row[i] if i < len(row) else "" for i in used]):
            body[line] = kept
    below = [cell.strip("()[] ") for cell in next(iter(body.values()), [])]
    wordy = below and not any(re.fullmatch(DECIMAL, cell.replace(",", ".")) for cell in below)
    if wordy and all(unit in _NO_UNIT or is_unit(unit) for unit in below):
        units = [unit or under for unit, under in zip(units, below, strict=True)]
        del body[min(body)]
    # A note under the table.
    while len(used) > 1 and body and not any((last := body[next(reversed(body))])[1:]) and not QUANTITY.match(last[0]):
        body.popitem()
    if not body:
        raise ModelError("has no rows under its header.")
    return Sheet(
        path, names, ["" if unit in _NO_UNIT else unit for unit in units], with_decimal_points(body, delimiter)
    )
