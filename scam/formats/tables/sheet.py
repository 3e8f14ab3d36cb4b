"""A table as it was read from its file. Gives its columns' units and its rows of data, and warns of the rest."""

import re
import warnings
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from scam.errors import ModelError, ModelWarning, Problem
from scam.formats.tables.cells import Cells, Exact, Grid, Unstored, is_error, is_gap, is_value
from scam.formats.tables.decimals import with_decimal_points
from scam.formats.tables.delimited import read_delimited
from scam.formats.tables.headings import Heading
from scam.formats.tables.layout import header_line, layout, without_header
from scam.formats.tables.source import Source
from scam.formats.tables.titles import Statement, has_factor, statements
from scam.formats.tables.totals import totals
from scam.formats.tables.units import Claim, claims_of, settled, takes_any_title, titled, unused
from scam.formats.tables.workbook import read_workbook
from scam.formats.text import read_bytes, read_text
from scam.units.quantities import Dimension, is_unit, without_fraction
from scam.wording import DECIMAL, normalised

_MAX_TITLES = 300


@dataclass(frozen=True)
class Sheet:
    """`rows` maps a line number to its cells, as they were typed. `statements` are those of its titles and notes."""

    source: Source
    grid: Grid
    headings: list[Heading]
    rows: Cells
    statements: list[Statement]

    def refusal(self, message: str, line: int | None = None) -> ModelError:
        return ModelError([Problem((), message, str(self.source.path), line)])

    def warn(self, message: str, lines: Sequence[int] = ()) -> None:
        listed = ", ".join(map(str, lines[:5])) + f" and {len(lines) - 5:,} more" * (len(lines) > 5)
        place = f", line{'s' * (len(lines) > 1)} {listed}" if lines else ""
        warnings.warn(f"{self.source.path}{place}: {message}", ModelWarning, stacklevel=2)

    def listing(self, column: str) -> str:
        """The end of a message about which column is which."""
        found = ", ".join(map(str, self.headings[:30])) + ", ..." * (len(self.headings) > 30)
        return f"Its columns are: {found}. Choose by name or number with {self.source.how('columns', column, 'NAME')}."

    def chosen(self) -> dict[str, Heading]:
        """The columns that the user named."""
        found: dict[str, Heading] = {}
        for column, choice in self.source.columns.items():
            if choice is not None:
                named = _named(self.headings, choice)
                if len(named) != 1:
                    count = f"{len(named)} columns" if named else "no column"
                    raise self.refusal(f"has {count} '{choice}', chosen for '{column}'. {self.listing(column)}")
                if named[0] in found.values():
                    raise self.refusal(f"column {named[0]} is chosen twice. {self.listing(column)}")
                found[column] = named[0]
        return found

    def unit(self, column: str, heading: Heading, dimension: Dimension | None, is_about: Callable[[str], bool]) -> str:
        """A column's unit, or "" if nothing states one. A title can give one only if the `dimension` is known."""
        own = [Claim(unit, "its header") for unit in heading.units if is_unit(unit)]
        system = claims_of(self.source.system, dimension, "your choice") if dimension else []
        if column in self.source.units:
            own.insert(0, Claim(self.source.units[column], "your choice"))
        elif system and not (system[0].derived and own) and dimension and takes_any_title(dimension, is_about):
            own = system + own
        if heading.units and not own:
            return heading.units[0]  # It is not known, and is refused with the first number.
        cells = [cell for row in self.rows.values() if not is_gap(cell := row[heading.place])]
        bare = any(re.fullmatch(r"[-+0-9.,eE ']*[1-9][-+0-9.,eE ']*", cell) for cell in cells)
        shown = {cell.unit for cell in cells if isinstance(cell, Exact) and cell.unit}
        if len(shown) == 1 and not bare:
            own.append(Claim(min(shown), "its number format"))
        try:
            unit, overruled = settled(own, titled(self.statements, dimension, is_about) if dimension else [])
        except ValueError as error:
            raise self.refusal(f"gives {heading.name} {error}") from None
        if overruled:
            self.warn(f"{heading.name} is read in {unit}, though {overruled.source} would give {overruled.unit}.")
        title = unused(self.statements, dimension or (1, 0), is_about) if bare and not unit else ""
        if title:
            self.warn(
                f"'{title[:60]}' seems to state units, but none that can be used for {heading.name}, which is read in "
                f"the model's. Put a unit in the header, or give {self.source.how('units', column, 'UNIT')}."
            )
        return unit

    def data(self, places: Collection[int], *, skip_gaps: bool = False) -> Cells:
        """The rows of data, with decimal points in these columns. A note or a label has no say in which mark that is.

        A row with no value at all is left out. With `skip_gaps`, so is one that lacks any.
        """
        if self.grid.delimiter == "," and (line := self._spilt(places)):
            self.warn("a number stands in a column of notes. Is a comma splitting a value?", [line])
        try:
            rows = with_decimal_points(self.rows, places, self.grid.delimiter)
        except ModelError as error:
            raise self.refusal(error.problems[0].message, error.problems[0].line) from None
        self._drop_totals(rows, places)
        self._drop_gaps(rows, places, skip_gaps)
        if not rows:
            raise self.refusal("has no rows of data: each is a total, or lacks a value.")
        if hidden := sorted(self.grid.hidden & rows.keys()):
            self.warn("hidden in the workbook, but read. Show such rows, or delete them.", hidden)
        if self.grid.delimiter == "":
            self._check_workbook(rows, places)
        return {line: [without_fraction(cell) if "/" in cell else cell for cell in row] for line, row in rows.items()}

    def _spilt(self, places: Collection[int]) -> int | None:
        """A line on which 1,200 or 95,5 may have been cut in two, pushing digits into a spare column."""
        for place in {place + 1 for place in places} & {h.place for h in self.headings} - set(places):
            lines = [line for line, row in self.rows.items() if row[place].isdigit() and row[place - 1][-1:].isdigit()]
            others = [row[place] for row in self.rows.values() if not re.fullmatch(DECIMAL, row[place])]
            if lines and not all(cell and is_gap(cell) for cell in others):
                return lines[0]
        return None

    def _drop_totals(self, rows: Cells, places: Collection[int]) -> None:
        found = list(totals(rows, places))
        for sure, words in (
            (True, "left out as a total or a summary ({}). If it is data, give it another label and plain numbers."),
            (False, "read as data, though it looks like a total or a summary ({}). If it is one, delete it."),
        ):
            if group := [total for total in found if total.sure == sure]:
                labels = list(dict.fromkeys(total.label for total in group))
                self.warn(words.format(", ".join(labels[:5])), [total.line for total in group])
        for line in (total.line for total in found if total.sure):
            del rows[line]

    def _drop_gaps(self, rows: Cells, places: Collection[int], skip_gaps: bool) -> None:
        def lacks(cell: str) -> bool:
            return is_gap(cell) or (skip_gaps and is_error(cell))

        gaps = [line for line, row in rows.items() if (any if skip_gaps else all)(lacks(row[i]) for i in places)]
        if 0 < len(gaps) < len(rows):
            marks = dict.fromkeys(rows[line][i] or "empty" for line in gaps for i in places if lacks(rows[line][i]))
            self.warn(f"left out for lack of a value ({', '.join(list(marks)[:3])}).", gaps)
        for line in gaps:
            del rows[line]

    def _check_workbook(self, rows: Cells, places: Collection[int]) -> None:
        for heading in (h for h in self.headings if h.place in places):
            cells = {line: cell for line, row in rows.items() if isinstance(cell := row[heading.place], Exact)}
            for line, cell in cells.items():
                if isinstance(cell, Unstored):
                    message = f"{heading.name} is the formula {cell[:40]}, with no stored value."
                    raise self.refusal(f"{message} Open the workbook in a spreadsheet, and save it again.", line)
            if lines := [line for line, cell in cells.items() if cell.doubtful_format]:
                form = cells[lines[0]].doubtful_format
                self.warn(f"the number format {form} names no known unit, so {heading.name} is read without it.", lines)


def _named(headings: list[Heading], choice: str | float) -> list[Heading]:
    """d and D may be two columns, so case counts where it can."""
    word = str(choice).strip()
    numbered = [h for h in headings if str(h.place + 1) == word]
    exact = [h for h in headings if h.text == word] or [h for h in headings if h.name == word]
    return numbered or exact or [h for h in headings if normalised(word) in (normalised(h.text), normalised(h.name))]


def _grid(path: Path) -> Grid:
    if path.suffix.lower() in (".xls", ".ods", ".numbers"):
        raise ModelError("cannot be read: save it as xlsx or CSV.")
    return (
        read_workbook(read_bytes(path))
        if path.suffix.lower() in (".xlsx", ".xlsm")
        else read_delimited(read_text(path))
    )


def _has_one_column_with_commas(cells: Cells, header: int) -> bool:
    """A table of one column has no semicolons, to show that its commas mark decimals."""
    split = [row for line, row in cells.items() if line > header and len(row) > 1 and is_value(row[0])]
    return len(cells[header]) == 1 and bool(split) and all(len(row) == 2 and row[1][0].isdigit() for row in split)


def read_sheet(source: Source, is_heading: Callable[[str], bool], *, of_numbers: bool) -> Sheet:
    """`is_heading` tells the header from the titles above it. A table that is not `of_numbers` may hold words."""
    names = [choice for choice in source.columns.values() if isinstance(choice, str) and not choice.isdigit()]
    try:
        grid = _grid(source.path)
        if not (cells := grid.cells):
            raise ModelError("is empty.")
        start = header_line(cells, lambda h: is_heading(h.name) or any(_named([h], n) for n in names), of_numbers)
        if start is None and not source.columns:
            how = source.how("columns", "NAME", "NUMBER")
            raise ModelError(f"needs a header row with a name over every column. Or choose them by number with {how}.")
        if start is None:
            cells, start = without_header(cells)
        elif grid.delimiter == "," and _has_one_column_with_commas(cells, start):
            cells = (grid := read_delimited(read_text(source.path), ";")).cells
        found = layout(cells, start, of_numbers)
    except ModelError as error:
        raise ModelError([Problem((), p.message, str(source.path), p.line) for p in error.problems]) from None
    titles = [*found.titles, *grid.remarks]
    if of_numbers:
        places = [h.place for h in found.headings if normalised(h.name) in ("unit", "units")]
        titles += dict.fromkeys(f"Unit: {row[i]}" for i in places for row in found.rows.values())
    stated = [statement for title in titles[:_MAX_TITLES] for statement in statements(title)]
    sheet = Sheet(source, grid, found.headings, found.rows, stated)
    for title in filter(has_factor, [*titles[:_MAX_TITLES], *(h.name for h in sheet.chosen().values())]):
        sheet.warn(f"'{title[:60]}' seems to state a factor, which is not applied. Write the numbers in full.")
    return sheet
