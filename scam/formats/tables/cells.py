"""A table's cells, as text by line number."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from scam.errors import ModelError
from scam.limits import MAX_COLUMNS, MAX_ROWS, MAX_VALUES
from scam.units.quantities import QUANTITY, is_unit

Cells = dict[int, list[str]]
TOO_LARGE = f"is beyond the limit of {MAX_ROWS:,} rows, {MAX_COLUMNS} columns and {MAX_VALUES:,} cells."
# East Asian keyboards type wide digits and brackets.
_NARROW = {0x2212: "-", **{ord(mark) + 0xFEE0: mark for mark in "0123456789.+-()[]:"}}
# Word processors and PDF files have a dash for the minus sign.
_DASH = re.compile(r"^[\u2010-\u2014](?=[.,]?[0-9])")
_MARKED = re.compile(r"[\u00b1~\u2248<>\u2264\u2265] ?[-+]?[.,]?[0-9][0-9.,]*(?: ?\S+)?")
_GAP = re.compile(r"[-+]?nan(\(ind\))?|<?na>?|#?n[/.][ad]\.?|#nv|null|missing|[-\u2013\u2014?]*", re.I)
_ERROR = re.compile(r"#\S+[!?]|#{3,}|err:[0-9]+|[-+]?inf(inity)?", re.I)


class Exact(str):
    """A workbook's number. Its point is for decimals, in whatever language it was typed."""

    unit = ""  # that its number format shows
    doubtful_format = ""  # one that may change what the number means, and could not be used
    is_total = False  # a formula that sums up its column


class Unstored(Exact):
    """A formula that no spreadsheet has worked out yet."""


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty. A workbook has no `delimiter`, and may have `remarks` on its other sheets."""

    cells: Cells
    delimiter: str = ""
    hidden: frozenset[int] = frozenset()
    remarks: tuple[str, ...] = ()


def filled(rows: Iterable[tuple[int, Iterable[str]]]) -> Cells:
    cells = {}
    for line, raw in rows:
        row = [cell if isinstance(cell, Exact) else _DASH.sub("-", cell.translate(_NARROW).strip()) for cell in raw]
        while row and not row[-1]:
            row.pop()
        if len(row) > MAX_COLUMNS:
            raise ModelError(TOO_LARGE)
        if row:
            cells[line] = row
    return cells


def is_gap(cell: str) -> bool:
    """Empty, or a program's way to say so."""
    return bool(_GAP.fullmatch(cell))


def is_error(cell: str) -> bool:
    """What a calculation that failed leaves behind."""
    return bool(_ERROR.fullmatch(cell))


def is_value(cell: str) -> bool:
    """A number, or what stands where one was meant to. 1/m is a unit, and 1) starts a footnote."""
    if QUANTITY.match(cell):
        return not (("/" in cell and is_unit(cell)) or re.match(r"[0-9]\) ", cell))
    if isinstance(cell, Exact) or is_error(cell) or _MARKED.fullmatch(cell):
        return True
    return is_gap(cell) and any(map(str.isalpha, cell))
