"""The cells of an xlsx workbook."""

import io
import re
import warnings
from collections.abc import Iterator
from itertools import islice
from typing import Any
from zipfile import ZipFile

from scam.errors import ModelError
from scam.formats.tables.cells import TOO_LARGE, Cells, Exact, Grid, Unstored, filled, is_value
from scam.formats.tables.number_formats import as_shown
from scam.limits import MAX_BYTES, MAX_ROWS

# Nothing but a statistic of one column, perhaps rounded. 0.8 * MAX(B2:B9) is a point of the curve.
_STATISTIC = re.compile(
    r"=\+?(?:(?:ROUND|ABS|IFERROR)\()*(?:_XLFN\.)?"
    r"(?:SUM|AVERAGE|MAX|MIN|MEDIAN|STDEV|VAR|COUNT|GEOMEAN|SUBTOTAL|AGGREGATE)[A-Z.]*\((?:[0-9]+,)*"
    r"(?:(?P<column>[A-Z]+)(?P<first>[0-9]+):(?P=column)(?P<last>[0-9]+)|\w*\[[^@\]]+\])\)(?:(?:,[^,()]*)?\))*"
)


def read_workbook(raw: bytes) -> Grid:
    try:
        import openpyxl
    except ImportError:
        raise ModelError("reading xlsx needs openpyxl: install scam's `xlsx` extra, or save it as CSV.") from None
    try:
        archive = ZipFile(io.BytesIO(raw))
        if sum(item.file_size for item in archive.infolist()) > MAX_BYTES:
            raise ModelError(f"unpacks to more than the limit of {MAX_BYTES // 1_000_000} MB.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # of styles and extensions that do not matter here
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=stored) for stored in (True, False)
            )
            shown = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
            found = {sheet.title: _grid(sheet, formulas[sheet.title], archive) for sheet in shown}
    except ModelError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise ModelError(f"is not a readable xlsx workbook ({type(error).__name__}).") from None
    tables = [title for title, (cells, _) in found.items() if sum(len(row) > 1 for row in cells.values()) > 1]
    # A table may have one column. A sheet of notes beside it has no numbers.
    tables = tables or [title for title, (cells, _) in found.items() if sum(is_value(r[0]) for r in cells.values()) > 1]
    tables = tables or [title for title, (cells, _) in found.items() if cells]
    if len(tables) > 1:
        raise ModelError(f"has a table on each of the sheets {', '.join(map(repr, tables))}: keep one.")
    cells, hidden = found.pop(tables[0]) if tables else ({}, frozenset())
    return Grid(cells, "", hidden, tuple(", ".join(row) for other, _ in found.values() for row in other.values()))


def _grid(sheet: Any, with_formulas: Any, archive: ZipFile) -> tuple[Cells, frozenset[int]]:
    """The cells, and the hidden rows. openpyxl shows those only in a mode that is too slow for a long record."""
    source = archive.read(sheet._worksheet_path)
    tags = (tag for tag in re.findall(rb"<(?:\w+:)?row\s[^<>]*>", source) if re.search(rb'hidden="(1|true)"', tag))
    hidden = frozenset(int(line) for tag in tags for line in re.findall(rb'\sr="([0-9]+)"', tag))
    formulas = {}
    if re.search(rb"<(?:\w+:)?f[\s>]", source):
        cells = (cell for _, row in _rows(with_formulas) for cell in row if cell.data_type == "f")
        formulas = {(cell.row, cell.column): str(getattr(cell.value, "text", cell.value)) for cell in cells}
    # Some programs store 0 for every formula, and ask the spreadsheet to work them out when it opens the file.
    placeholders = (
        bool(formulas)
        and any(b'fullCalcOnLoad="1"' in archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml"))
        and not any(c.value for line, row in _rows(sheet) for i, c in enumerate(row, 1) if (line, i) in formulas)
    )
    rows = (
        (line, [_text(cell, formulas.get((line, i), ""), placeholders) for i, cell in enumerate(row, 1)])
        for line, row in _rows(sheet)
    )
    return filled(rows), hidden


def _rows(sheet: Any) -> Iterator[tuple[int, Any]]:
    # The stated size is often wrong, and counts cells that only have a format.
    sheet.reset_dimensions()
    for line, row in enumerate(islice(sheet.iter_rows(), 20 * MAX_ROWS), 1):
        if line > MAX_ROWS and any(cell.value is not None for cell in row):
            raise ModelError(TOO_LARGE)
        yield line, row


def _text(cell: Any, formula: str, placeholders: bool) -> str:
    text: Exact
    # A formula whose result is empty text has a value.
    if formula and cell.data_type == "n" and (cell.value is None or placeholders):
        text = Unstored(formula)
    elif type(cell.value) in (int, float):
        text = as_shown(cell.value, cell.number_format or "")
    else:
        return "" if cell.value is None else str(cell.value)
    if formula and (match := _STATISTIC.fullmatch(re.sub(r"[\s$]", "", formula.upper()))):
        lines = range(int(match["first"] or 0), int(match["last"] or 1) + 1)
        text.is_total = match["column"] in (None, cell.column_letter) and len(lines) > 1 and cell.row not in lines
    return text
