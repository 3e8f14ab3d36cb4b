"""Reads a table as a spreadsheet saves it: CSV in any dialect, or xlsx."""

import csv
import io
import re
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scam.errors import ModelError, Problem
from scam.formats.text import read_bytes, read_text
from scam.model.base import DECIMAL
from scam.model.quantities import Dimension, convert
from scam.model.units import Units

MOST_ROWS, MOST_COLUMNS, MOST_UNPACKED = 200_000, 200, 200_000_000
# Other names for a column.
_SYNONYMS = {
    "displacement": ("disp", "top displacement", "roof displacement"),
    "base shear": ("shear", "force", "load", "lateral load"),
    "depth": ("neutral axis depth", "c"),
    "strain": ("axial strain",),
    "force": ("axial force",),
}


@dataclass(frozen=True)
class Sheet:
    """`rows` maps a line number to its cells, with decimal points. `units` has one for each heading, or ""."""

    path: Path
    headings: list[str]
    units: list[str]
    rows: dict[int, list[str]]

    def refusal(self, message: str, line: int | None = None) -> ModelError:
        return ModelError([Problem((), message, str(self.path), line)])

    def place(self, name: str) -> int | None:
        known = [" ".join(heading.lower().replace("_", " ").split()) for heading in self.headings]
        found = [i for i, heading in enumerate(known) if heading == name]
        found = found or [i for i, heading in enumerate(known) if heading in _SYNONYMS.get(name, ())]
        if len(found) > 1:
            raise self.refusal(f"has {len(found)} columns that could be '{name}': keep one.")
        return found[0] if found else None

    def numbers(self, columns: Mapping[str, Dimension], units: Units) -> np.ndarray:
        """(rows, columns), in these units. A column that names no unit is taken to be in them."""
        table = []
        for name, dimension in columns.items():
            if (place := self.place(name)) is None:
                raise self.refusal(f"needs a column '{name}'. It has: {', '.join(self.headings)}.")
            column = []
            for line, row in self.rows.items():
                cell, unit = row[place], self.units[place]
                plain = re.fullmatch(DECIMAL, cell)
                try:
                    column.append(
                        float(cell)
                        if plain and not unit
                        else convert(f"{cell} {unit}" if plain else cell, dimension, units)
                    )
                except ValueError as error:
                    raise self.refusal(f"{self.headings[place]} is {cell[:30]!r} {unit}: {error}", line) from None
            table.append(column)
        if not np.isfinite(table).all():
            raise self.refusal("holds a number that is too large.")
        return np.transpose(table)


def read_sheet(path: Path) -> Sheet:
    try:
        cells = _xlsx(path) if path.suffix.lower() in (".xlsx", ".xlsm") else _csv(path)
        return _sheet(path, {line: row for line, row in cells.items() if any(row)})
    except ModelError as error:
        raise ModelError([Problem((), p.message, str(path), p.line) for p in error.problems]) from None


def _sheet(path: Path, cells: dict[int, list[str]]) -> Sheet:
    """The header is the first row that fills every column in use. Above it are titles."""
    used = sorted({i for row in cells.values() for i, cell in enumerate(row) if cell and sum(map(bool, row)) > 1}) or [
        0
    ]
    rows = {line: [row[i] if i < len(row) else "" for i in used] for line, row in cells.items()}
    start = next((line for line, row in rows.items() if all(row)), None)
    if start is None or any(re.fullmatch(DECIMAL, cell) for cell in rows[start]):
        raise ModelError([Problem((), "needs a header row with a name over every column.", line=start)])
    names = [re.fullmatch(r"(?s)(.*?)(?:\s*[(\[](.*)[)\]])?", cell) for cell in rows[start]]
    body = {line: row for line, row in rows.items() if line > start}
    if not body:
        raise ModelError("has no rows under its header.")
    units = [(name[2] or "").strip() if name else "" for name in names]
    return Sheet(
        path, [name[1] for name in names if name], ["" if unit in ("-", "1") else unit for unit in units], body
    )


def _csv(path: Path) -> dict[int, list[str]]:
    text = re.sub(r"\Asep=.\n", "\n", read_text(path))
    lines = [line for line in re.sub(r'"[^"]*"', "", text[-100_000:]).split("\n") if line.strip()][-20:]
    delimiter = next((mark for mark in "\t;" if 2 * sum(mark in line for line in lines) > len(lines)), ",")
    reader, cells = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t"), {}
    try:
        for row in reader:
            cells[reader.line_num] = [cell.strip().replace("\u2212", "-") for cell in row]
            _limit(len(cells), len(row))
    except csv.Error as error:
        raise ModelError([Problem((), f"is not a table: {error}.", line=reader.line_num)]) from None
    commas = {
        line: cell
        for line, row in cells.items()
        for cell in row
        if re.fullmatch(r"[-+]?[0-9]*,[0-9]+([eE][-+]?[0-9]+)?", cell)
    }
    if not commas:
        return cells
    line = min(commas)
    values = [cell for row in cells.values() for cell in row]
    doubtful = all(
        re.fullmatch(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}", cell)
        for cell in values
        if re.fullmatch(r"[-+0-9]*,[0-9eE+-]+", cell)
    )
    if doubtful or any(re.fullmatch(r"[-+]?[0-9]*\.[0-9]+(,[0-9]+)?", cell) for cell in values):
        raise ModelError(
            [
                Problem(
                    (),
                    f"the comma in {commas[line]} may mark decimals or thousands: use points, and no separators.",
                    line=line,
                )
            ]
        )
    return {
        line: [re.sub(r"\A([-+]?[0-9]*),([0-9eE+-]+)\Z", r"\1.\2", cell) for cell in row] for line, row in cells.items()
    }


def _limit(rows: int, columns: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        raise ModelError(f"is beyond the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS} columns.")


def _xlsx(path: Path) -> dict[int, list[str]]:
    try:
        import openpyxl
    except ImportError:
        raise ModelError("reading xlsx needs openpyxl: install scam's `xlsx` extra, or save it as CSV.") from None
    raw, cells = io.BytesIO(read_bytes(path)), {}
    try:
        if sum(item.file_size for item in zipfile.ZipFile(raw).infolist()) > MOST_UNPACKED:
            raise ModelError(f"unpacks to more than the limit of {MOST_UNPACKED // 1_000_000} MB.")
        sheets = [s for s in openpyxl.load_workbook(raw, read_only=True, data_only=True) if next(s.iter_rows(), None)]
        if len(sheets) != 1:
            raise ModelError(f"has {len(sheets)} sheets with something on them: keep one.")
        for line, row in enumerate(sheets[0].iter_rows(values_only=True), 1):
            cells[line] = ["" if cell is None else str(cell).strip() for cell in row]
            _limit(line, len(row))
    except ModelError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise ModelError(f"is not a readable xlsx workbook ({type(error).__name__}).") from None
    return cells
