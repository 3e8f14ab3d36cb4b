"""The cells of a text file: CSV in any dialect, or columns parted by blanks."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from scam.errors import ModelError, Problem
from scam.formats.tables.cells import TOO_LARGE, Grid, filled, is_value
from scam.formats.tables.totals import names_a_total
from scam.limits import MAX_ROWS, MAX_VALUES
from scam.units.quantities import is_unit

_NUMBER = re.compile(r"[-+\u2212]?(?:[0-9]++(?:[.,][0-9]++)*+\.?|\.[0-9]++)(?:[eE][-+]?[0-9]++)?%?")
# Ways to part a line of headings, from the surest: wide gaps, gaps but those before a unit, gaps after a unit, any.
_HEADING_GAPS = (r"\s{2,}", r"\s+(?![\s(\[])(?![^(\[]*[)\]])", r"(?<=[)\]])\s+", r"\s+")


def read_delimited(text: str, mark: str = "") -> Grid:
    if text.count("\n") > MAX_ROWS or max(map(text.count, ",;\t|")) > 2 * MAX_VALUES:
        raise ModelError(TOO_LARGE)
    stated = re.match(r'"?sep=(.)"?\n', text, re.I)
    text = text[stated.end() - 1 :] if stated else text
    mark = stated[1] if stated else mark or _delimiter(text)
    if mark == "," and not stated and (width := _width_between_blanks(text)):
        return Grid(filled(_between_blanks(text, width)), " ")
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True, strict=False)
    try:
        return Grid(filled((reader.line_num, row) for row in reader), mark)
    except csv.Error as error:
        raise ModelError([Problem((), f"is not a table: {error}.", line=reader.line_num)]) from None


def _delimiter(text: str) -> str:
    """A comma comes last, because it may also mark decimals."""
    lines = [line for line in re.sub(r'"[^"\n]*"', "", text[:200_000]).split("\n") if re.search("[0-9]", line)]
    counts = Counter(mark for line in lines or text.split("\n")[:200] for mark in set(line) & set("\t;|,"))
    return next((mark for mark in "\t;|" if 2 * counts[mark] > counts[","]), ",")


def _width_between_blanks(text: str) -> int:
    """The number of columns if blanks part them, and else 0."""
    lines = [line.strip() for line in text[:200_000].split("\n") if line.strip()]
    widths = {i: len(words) for i, words in enumerate(map(str.split, lines)) if _is_row(words)}
    width, count = Counter(reversed(widths.values())).most_common(1)[0] if widths else (0, 0)
    others = [line for i, line in enumerate(lines) if i not in widths and re.search("[0-9]", line)]
    if count <= sum("," in line or is_value(line) for line in others):
        return 0
    # Without a header that agrees, the blank in 1 200 may mark thousands.
    above = lines[: next((i for i in widths if is_value(lines[i])), min(widths))][-3:]
    headed = any("," not in line and len(_headings(line, width)) > 1 for line in above)
    thousands = all(re.fullmatch(r"\S*[0-9]( [0-9]{3}([.,]\S*)?)+", lines[i]) for i in widths)
    return width if headed or not thousands else 0


def _is_row(words: list[str]) -> bool:
    """Numbers, perhaps with a label. 8 in and 7 5/8 are one value each."""
    labels = [word for word in words if not _NUMBER.fullmatch(word)]
    return (
        2 * len(labels) <= len(words)
        and len(words) > 1
        and not (any(re.search("[,:/'\"]", word) for word in labels) or is_unit(words[-1]))
    )


def _headings(line: str, width: int) -> list[str]:
    """A line that does not fit the columns is a title."""
    bare = line.lstrip("#% ") if line[:2] == "% " or line[:1] == "#" else line
    for gap in _HEADING_GAPS:
        if len(cells := re.split(gap, bare[:5000])) == width:
            return cells
    # With a unit missing, there is no telling which column each of the others is under.
    return [f"Units: {line}" if bare and all(is_unit(word.strip("()[]")) for word in bare.split()) else line]


def _between_blanks(text: str, width: int) -> Iterator[tuple[int, list[str]]]:
    begun = False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        words = line.split()
        values = [word for word in words if is_value(word)]
        if len(words) == width and values and ":" not in line:
            begun = begun or values == words
            yield number, words
        elif not begun or not words:
            yield number, _headings(line, width)
        elif values == words:
            message = f"has {len(words)} values, and the other rows have {width}. Write NaN for one that is missing."
            raise ModelError([Problem((), message, line=number)])
        elif values and names_a_total(words[0]):
            yield number, [words[0], *values[1 - width :]]
        else:
            yield number, words if len(words) == width and not values and ":" not in line else [line]
