"""Finds the columns of a curve in a table, and reads their numbers."""

import re
from collections.abc import Collection, Mapping
from functools import partial

import numpy as np

from scam.formats.tables.cells import Cells, Exact
from scam.formats.tables.headings import Heading
from scam.formats.tables.names import Fit, fit, is_explicit, is_known, is_other, mentions
from scam.formats.tables.sheet import Sheet, read_sheet
from scam.formats.tables.source import Source
from scam.units.quantities import Dimension, convert, in_units, is_unit, size_of
from scam.units.systems import Units
from scam.wording import DECIMAL


def read_curves(source: Source, columns: Collection[str]) -> Sheet:
    return read_sheet(source, partial(is_known, columns=columns), of_numbers=True)


def find(sheet: Sheet, columns: Mapping[str, Dimension], optional: Collection[str] = ()) -> dict[str, Heading]:
    """Each column's heading. An `optional` one is taken only by its usual names."""
    found = sheet.chosen()
    for column, dimension in columns.items():
        if column not in sheet.source.columns:
            free = [heading for heading in sheet.headings if heading not in found.values()]
            if best := _best(sheet, free, column, dimension, Fit.USUAL if column in optional else Fit.SYMBOL):
                found[column] = best
        if column not in found and column not in optional:
            raise sheet.refusal(f"needs a column '{column.replace('_', ' ')}'. {sheet.listing(column)}")
    return {column: found[column] for column in columns if column in found}


def _best(sheet: Sheet, headings: list[Heading], column: str, dimension: Dimension, least: Fit) -> Heading | None:
    fits, words = {h: fit(h.name, column) for h in headings}, column.replace("_", " ")
    kinds = {h: {size_of(unit)[1] for unit in h.units if is_unit(unit)} for h in headings}
    named = [h for h in headings if fits[h] >= least]
    # A unit of another kind rules a column out. If it is the only one, its refusal will say so.
    likely = [h for h in named if kinds[h] <= {dimension}] or [h for h in named if fits[h] > Fit.SYMBOL]
    if not likely:
        return None
    best = max(likely, key=fits.__getitem__)
    if (ties := sum(fits[h] == fits[best] for h in likely)) > 1:
        raise sheet.refusal(f"has {ties} columns that could be '{words}'. {sheet.listing(column)}")
    rivals = [h for h in likely if h != best]
    if fits[best] == Fit.SYMBOL:
        rivals += [h for h in headings if h != best and dimension in kinds[h] and not is_other(h.name, column)]
    elif is_explicit(best.name, column):
        rivals = []
    elif fits[best] == Fit.EXACT:
        rivals = [h for h in rivals if fits[h] == Fit.EXPLICIT]
    if rivals:
        sheet.warn(f"column {best} is read as the {words}, but {rivals[0]} could be it. {sheet.listing(column)}")
    return best


def numbers(
    sheet: Sheet,
    found: Mapping[str, Heading],
    columns: Mapping[str, Dimension],
    units: Units,
    *,
    skip_gaps: bool = False,
    filled_down: str = "",
) -> np.ndarray:
    """(rows, columns found), in these units. A column that has no unit is taken to be in them.

    In the column that is `filled_down`, a value that heads a block of rows may be written only once.
    """
    rows = sheet.data([heading.place for heading in found.values()], skip_gaps=skip_gaps)
    if filled_down in found:
        place, last = found[filled_down].place, ""
        for row in rows.values():
            last = row[place] = row[place] or last
    table = np.empty((len(rows), len(found)))
    for i, (column, heading) in enumerate(found.items()):
        unit = sheet.unit(column, heading, columns[column], partial(mentions, column=column))
        for j, (line, row) in enumerate(rows.items()):
            cell = row[heading.place]
            # A blank after the sign, or a footnote's star, gives a cell no unit of its own.
            bare = re.fullmatch(rf"([-+]?) ?(?![-+])({DECIMAL})[ *.]*", cell) if unit else None
            try:
                table[j, i] = (
                    in_units(float(bare[1] + bare[2]), unit, columns[column], units)
                    if bare
                    else convert(cell, columns[column], units)
                )
            except ValueError as error:
                given = f"{cell[:30]} {unit}" if bare else cell[:30]
                remedy = "" if not bare or is_unit(unit) else f" Or give {sheet.source.how('units', column, 'UNIT')}."
                message = f"{heading.name} is {repr(given) if cell else 'empty'}: {error}{remedy}"
                raise sheet.refusal(message, line) from None
        if not unit and (lines := _unformatted(rows, heading.place)):
            sheet.warn(
                f"{heading.name} is read in the model's units here, but other rows show a unit. Give all one.", lines
            )
    if not np.isfinite(table).all():
        raise sheet.refusal("holds a number that is too large.")
    return table


def _unformatted(rows: Cells, place: int) -> list[int]:
    """The lines that a unit's number format has missed."""
    if not any(isinstance(cell := row[place], Exact) and cell.unit for row in rows.values()):
        return []
    return [line for line, row in rows.items() if re.fullmatch(DECIMAL, row[place]) and float(row[place])]
