"""Settles a column's unit from all that states one: the user, the header, the titles and the number formats."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from scam.formats.tables.titles import Statement
from scam.units.quantities import ACCELERATION, TIME, Dimension, is_unit, size_of

PLAIN, LENGTH, FORCE, _STRESS = (0, 0), (0, 1), (1, 0), (1, -2)


class Claim(NamedTuple):
    """A unit, where it is stated, and whether another unit for the same column would contradict it."""

    unit: str
    source: str
    firm: bool = True
    derived: bool = False


def _of(units: Iterable[str], dimension: Dimension) -> list[str]:
    return list({size_of(unit): unit for unit in units if is_unit(unit) and size_of(unit)[1] == dimension}.values())


def claims_of(statements: Sequence[Statement], dimension: Dimension, source: str = "") -> list[Claim]:
    """The units of this kind that the statements name, or else those that follow from their force and length."""
    units = [unit for statement in statements for unit in statement.units]
    source = source or " and ".join(dict.fromkeys(f"'{s.title[:60]}'" for s in statements if s.units))
    firm = any(statement.scope != "default" for statement in statements)
    # kip-in is a system as well as a moment.
    pairs = [*_of(units, (1, 1)), *_of(units, (1, -1))]
    parts = [part for pair in pairs for part in re.split("[-./*\u00b7]", pair)]
    forces, lengths = (_of(units, base) or _of(parts, base) for base in (FORCE, LENGTH))
    if named := forces if dimension == FORCE else lengths if dimension == LENGTH else _of(units, dimension):
        return [Claim(unit, source, firm) for unit in named]
    derived = []
    if dimension == ACCELERATION and _of(units, TIME):
        derived = [f"{length}/s2" for length in lengths]
    elif len(dimension) == 2 and dimension[1]:
        power = str(abs(dimension[1])).strip("1")
        for force in forces if dimension[0] else ["1" * (dimension[1] < 0)]:
            derived += [f"{force}{'/' if dimension[1] < 0 else ' '}{length}{power}".strip() for length in lengths]
    return [Claim(unit, source, firm, derived=True) for unit in derived]


def takes_any_title(dimension: Dimension, is_about: Callable[[str], bool]) -> bool:
    """Whether a unit that is stated for the whole table applies to this column."""
    return dimension != PLAIN or is_about("strain") or is_about("drift")


def titled(statements: Sequence[Statement], dimension: Dimension, is_about: Callable[[str], bool]) -> list[Claim]:
    """What is said of this very column comes before what is said of all. Of plain numbers, only some take a %."""
    pools = [[s for s in statements if is_about(s.subject)]]
    if takes_any_title(dimension, is_about):
        pools += [[s for s in statements if s.scope == scope] for scope in ("all", "default")]
    return next((claims for pool in pools if (claims := claims_of(pool, dimension))), [])


def unused(statements: Sequence[Statement], dimension: Dimension, is_about: Callable[[str], bool]) -> str:
    """For a column that is left with no unit: a title that may have been meant to give it one."""
    for statement in statements:
        meant = statement.scope != "subject" or is_about(statement.subject)
        if claims_of([statement], dimension) or (meant and dimension not in (PLAIN, TIME)):
            return statement.title
    return ""


def settled(own: Sequence[Claim], titles: Sequence[Claim]) -> tuple[str, Claim | None]:
    """The unit, or "", and a title's unit that it overrules. Raises ValueError if two contradict each other."""
    claims = own or titles
    for other in claims[1:]:
        if size_of(other.unit) != size_of(claims[0].unit):
            raise _contradiction(claims[0], other)
    if not claims:
        return "", None
    size, dimension = size_of(claims[0].unit)
    if not titles or not titles[0].firm or any(size_of(t.unit)[0] == size for t in titles):
        return claims[0].unit, None
    # The column's own unit wins. A table in kN and mm has its stresses in MPa as a matter of course.
    digits = math.log10(size / size_of(titles[0].unit)[0])
    usual = titles[0].derived and dimension == _STRESS and abs(digits - round(digits)) < 1e-6
    return claims[0].unit, None if usual else titles[0]


def _contradiction(first: Claim, second: Claim) -> ValueError:
    sources = " and by ".join(dict.fromkeys([first.source, second.source]))
    return ValueError(f"in both {first.unit} and {second.unit}, by {sources}: keep one.")
