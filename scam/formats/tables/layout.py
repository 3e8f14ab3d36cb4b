"""Finds the table among a file's cells: its header, its rows, and the titles and notes around them."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice, pairwise

from scam.errors import ModelError, Problem
from scam.formats.tables.cells import Cells, is_value
from scam.formats.tables.headings import Heading, heading, is_row_of_units, stated, unit_in
from scam.formats.tables.names import is_known, qualifies, words_of
from scam.formats.tables.titles import has_cue, has_factor, statements
from scam.units.quantities import QUANTITY, is_unit
from scam.wording import DECIMAL


@dataclass(frozen=True)
class Layout:
    """`rows` are all of one length, and keep the file's own columns."""

    headings: list[Heading]
    rows: Cells
    titles: list[str]


def header_line(cells: Cells, is_heading: Callable[[Heading], bool], of_numbers: bool) -> int | None:
    """The row with the most known names. In a table `of_numbers`, no row of words can be data."""
    usual = Counter(sum(map(bool, row)) for row in reversed(cells.values())).most_common(1)
    end = max((line for line, row in cells.items() if _is_data(row)), default=0) if of_numbers else 0
    best, most, passed_data = None, (0, False), False
    for line, row in islice(cells.items(), 100):
        if any(re.fullmatch(DECIMAL, cell.replace(",", ".")) for cell in row) or (of_numbers and _is_data(row)):
            passed_data = passed_data or _is_data(row)
            continue
        if has_cue(row[0]) and _is_loose(row, [0]) and _heads(row[1:2], False):
            continue  # In `Units: kN, m, C`, m is no moment.
        known = sum(is_heading(heading(i, cell, of_numbers)) for i, cell in enumerate(row) if cell)
        score = known, sum(map(bool, row)) + (not row[0]) >= usual[0][0]
        # Of two rows that are as good, the upper one is a title.
        nearer = of_numbers and best and score == most and not passed_data and not _heads(row, False)
        if (score > most or nearer) and not 0 < end < line:
            best, most, passed_data = line, score, False
    return best


def _is_data(row: list[str]) -> bool:
    return sum(map(is_value, row)) > 1


def without_header(cells: Cells) -> tuple[Cells, int]:
    """The cells with each column's number for its heading, and the line of that header."""
    first = next((line for line, row in cells.items() if _is_data(row)), None)
    if first is None:
        raise ModelError("has no rows of numbers.")
    above = {line - 1: row for line, row in cells.items() if line < first}
    header = [f"column {place + 1}" for place in range(len(cells[first]))]
    return above | {first - 1: header} | {line: row for line, row in cells.items() if line >= first}, first - 1


def layout(cells: Cells, start: int, of_numbers: bool) -> Layout:
    header, width = cells[start], max(map(len, cells.values()))
    beside = [cell for cell in header if has_cue(cell) and ":" in cell]
    headings = [heading(i, cell, of_numbers) for i, cell in enumerate(header) if cell and cell not in beside]
    if not headings:
        raise ModelError("needs a header row with a name over every column.")
    used = [h.place for h in headings]
    padded = {
        line: row + [""] * (width - len(row)) for line, row in cells.items() if row != header and not _is_rule(row)
    }
    above = [row for line, row in padded.items() if line < start]
    # Units that stand over a row of numbers belong to a small table about the specimen.
    around = [row for row, below in pairwise([*above, []]) if not (_heads(row, False) and _is_data(below))]
    rows = {line: row for line, row in padded.items() if line > start}
    if around and sum(map(bool, around[-1])) > 1 and _heads([around[-1][i] for i in used], of_numbers):
        headings = _continued(headings, around.pop())
    for number, (line, row) in enumerate(list(islice(rows.items(), 5))):
        kept = [row[i] for i in used]
        words = of_numbers and not any(map(is_value, row))
        if _is_loose(row, used):
            around.append(rows.pop(line))
        elif (is_row_of_units(kept) and (words or not number)) or (words and sum(map(bool, kept)) > 1):
            headings = _continued(headings, rows.pop(line))
        elif words and not _may_be_mistyped(kept):
            around.append(rows.pop(line))
        else:
            break
    has_numbers = any(is_value(row[i]) for row in rows.values() for i in used)
    while rows and _is_note(rows[next(reversed(rows))], used, has_numbers, of_numbers):
        around.append(rows.popitem()[1])
    spare = [i for i in range(width) if i not in used]
    for line, row in list(rows.items()) if spare else ():
        if any(QUANTITY.match(row[i]) for i in spare if i > used[0]):
            message = "has a number under no heading. If commas mark decimals, part the columns with semicolons."
            raise ModelError([Problem((), message, line=line)])
        around.append([row[i] for i in spare if not is_value(row[i])])
        if not any(row[i] for i in used):
            del rows[line]
    if not rows:
        raise ModelError("has no rows under its header.")
    return Layout(headings, rows, list(dict.fromkeys(filter(None, [*map(_joined, around), *beside]))))


def _may_be_mistyped(kept: list[str]) -> bool:
    """In a table of one column, no number beside it tells `about 2.5` from a title."""
    return len(kept) == 1 and bool(re.search("[0-9]", kept[0])) and not _states_units(kept)


def _joined(row: list[str]) -> str:
    return ", ".join(filter(None, row))


def _is_rule(row: list[str]) -> bool:
    return all(re.fullmatch("[-=_:+ ]{3,}|", cell) for cell in row) and bool(re.search("-{4}|={3}|_{3}", "".join(row)))


def _states_units(row: list[str]) -> bool:
    return not any(map(is_value, row)) and bool(statements(_joined(row)))


def _is_loose(row: list[str], used: list[int]) -> bool:
    """Whether this states units with no heed to the columns, unlike `Units, mm, kN` under `Step, d, F`."""
    first = next(filter(None, row))
    if has_cue(first):
        return _states_units(row) and (len(words_of(first)) > 1 or any(row[used[-1] + 1 :]))
    return len(words_of(first)) > 2 and not is_unit(first) and "(" not in first and _states_units(row)


def _heads(row: list[str], of_numbers: bool) -> bool:
    """Whether the row over the header is a part of it."""
    return all(is_unit(cell) or (of_numbers and qualifies(cell)) for cell in stated(*map(unit_in, row)))


def _continued(headings: list[Heading], row: list[str]) -> list[Heading]:
    """With what another row of the header adds to each: a unit, a word such as Vertical, or a name and a unit."""
    found = []
    for old in headings:
        cell = row[old.place]
        if qualifies(cell):
            found.append(replace(old, name=f"{cell} {old.name}", text=f"{cell} {old.text}"))
        else:
            found.append(replace(old, units=old.units + _units_of(cell)))
    return found


def _units_of(cell: str) -> tuple[str, ...]:
    """Of `mm`, or of `LVDT 1 (mm)`. Anything else is kept whole, to be refused as a unit that is not known."""
    named = heading(0, cell, True)
    if not is_unit(unit_in(cell)) and (is_known(named.name) or re.fullmatch(r"[^\W\d][\w .]*[(\[].*", cell)):
        return named.units if not has_factor(cell) else (cell,)
    return stated(unit_in(cell))


def _is_note(row: list[str], used: list[int], has_numbers: bool, of_numbers: bool) -> bool:
    first, *rest = (row[i] for i in used)
    if is_value(first) or any(map(is_value, rest)):
        return False
    if len(used) > 1 and (not any(rest) or first.endswith(":")):
        return not any(map(is_value, row))  # A number beside the table is refused, not passed over.
    worded = of_numbers and re.search(r":|^[#*]| \S+ ", next(filter(None, row)))
    return has_numbers and (_states_units(row) or bool(worded))
