"""Quantities that carry their own unit, such as `2800 psi` or `16 ft 8 in`."""

import re
from functools import cache, lru_cache
from typing import Any

from scam.units.systems import Units
from scam.wording import DECIMAL

# The powers of force and of length, and then of time if it has any.
Dimension = tuple[int, ...]
TIME, ACCELERATION = (0, 0, 1), (0, 1, -2)
_NAMES: dict[Dimension, str] = {
    (0, 0): "a plain number", (0, 1): "a length", (0, 2): "an area", (0, 4): "a second moment of area",
    (0, -1): "a curvature", (1, 0): "a force", (1, 1): "a moment", (1, -1): "a force per length", (1, -2): "a stress",
    (1, -3): "a force per volume", TIME: "a time", ACCELERATION: "an acceleration",
}  # fmt: skip
# Only these are defined. pint's own list reads kNm as a yarn count, and takes most of a second to load.
_DEFINITIONS = """
m = [length] = metre = meter = metres = meters
mm = 1e-3 m = millimetre = millimeter = millimetres = millimeters
cm = 1e-2 m = centimetre = centimeter = centimetres = centimeters
km = 1e3 m
um = 1e-6 m
inch = 0.0254 m = in = inches
ft = 12 inch = foot = feet
N = [force] = newton = newtons
daN = 10 N
kN = 1e3 N = kilonewton = kilonewtons
MN = 1e6 N
kgf = 9.80665 N
tf = 1e3 kgf = tonf
lb = 4.4482216152605 N = lbf = lbs = pound = pounds
kip = 1e3 lb = kips = k
Pa = N / m ** 2
kPa = 1e3 Pa
MPa = 1e6 Pa
GPa = 1e9 Pa
psi = lb / inch ** 2
ksi = 1e3 psi
psf = lb / ft ** 2
ksf = 1e3 psf
pcf = lb / ft ** 3
kcf = 1e3 pcf
pci = lb / inch ** 3
plf = lb / ft
klf = kip / ft
Nm = N * m
Nmm = N * mm
kNm = kN * m
kNcm = kN * cm
kNmm = kN * mm
MNm = MN * m
rad = 1 = radian
deg = 0.017453292519943295 = degree = degrees
percent = 0.01 = pct
permille = 1e-3
strain = 1
microstrain = 1e-6 = ue
s = [time] = sec = second = seconds
g = 9.80665 m / s ** 2
"""
MASSES = ("kg", "t", "ton", "tons", "tonne", "tonnes")
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_INCHES = rf"(?:(?P<inches>{_NUMBER})(?![0-9])[ -]?)??(?:(?P<over>[0-9]+)/(?P<under>[1-9][0-9]*))?"
_FEET = re.compile(
    rf"""(?:(?P<feet>{_NUMBER}) ?(?:'|ft\.?|feet|foot) ?-? ?)?{_INCHES} ?(?:"|''|in\.?|inch|inches)""", re.I
)
QUANTITY = re.compile(r"\s*[-+\u2212]?\s*[.,]?[0-9]")
_SIMPLE = re.compile(rf"({_NUMBER}) ?(.+)")
_FACTOR = re.compile(r"([A-Za-z]+)(?:\^|\*\*)?(-?[1-4])?")
_SPELLINGS = str.maketrans({
    "\u00b2": "2", "\u00b3": "3", "\u2074": "4", "\u2032": "'", "\u2019": "'", "\u2033": '"', "\u201d": '"',
    "\u2212": "-", "\u00b7": " ", "\u00a0": " ", "%": "percent", "\u00b0": "deg", "\u2030": "permille",
    "\u22c5": " ", "\u207b": "-", "\u00b9": "1", "\u201c": '"', "\u2018": "'", "\u00bd": " 1/2", "\u00bc": " 1/4",
    "\u00be": " 3/4", "\u215b": " 1/8", "\u215c": " 3/8", "\u215d": " 5/8", "\u215e": " 7/8", "\u2013": "-",
    "\u00b5": "u", "\u03bc": "u", "\u03b5": "e",
})  # fmt: skip


@cache
def _registry() -> tuple[Any, dict[str, str]]:
    import pint

    registry: Any = pint.UnitRegistry(None)
    names: dict[str, str] = {}
    for line in _DEFINITIONS.strip().splitlines():
        registry.define(line)
        name, _, *others = line.split(" = ")
        names |= dict.fromkeys([name, *others], name)
    return registry, names


@lru_cache
def _unit(text: str) -> tuple[float, Dimension]:
    """Its size in N, m and s. Factors are joined by blanks, hyphens or dots, with one slash at most: kip-ft, N/mm2."""
    registry, names = _registry()
    unit = registry.Quantity(1.0)
    for sign, side in zip((1, -1), text.split("/", 1), strict=False):
        for word in re.split(r"[ .]|(?<!\*)\*(?!\*)|-(?![1-4])", side.strip()):
            if word == "" or (word == "1" and sign > 0 and "/" in text):
                continue
            match = _FACTOR.fullmatch(word)
            # mN is not MN, so case is forgiven only where it cannot change the meaning.
            by_lower_case = {name.lower(): name for name in names if name not in ("MN", "MNm", "km")}
            name = match and (match[1] if match[1] in names else by_lower_case.get(match[1].lower()))
            if not (match and name):
                mass = match and match[1].lower() in MASSES
                raise ValueError(f"'{word[:20]}' is not a known unit." + " For a force, write kgf or tf." * bool(mass))
            unit = unit * registry.Quantity(1.0, names[name]) ** (sign * int(match[2] or 1))
    unit = unit.to_root_units()
    force, length, time = (int(unit.dimensionality[f"[{name}]"]) for name in ("force", "length", "time"))
    return float(unit.magnitude), (force, length, time) if time else (force, length)


def size_of(unit: str) -> tuple[float, Dimension]:
    """The same for every spelling of a unit."""
    size, dimension = _unit(unit.translate(_SPELLINGS))
    return float(f"{size:.12g}"), dimension


def is_unit(text: str) -> bool:
    text = text.translate(_SPELLINGS)
    try:
        return bool(re.search("[A-Za-z]", text) and _unit(text))
    except ValueError:
        return False


def without_fraction(text: str) -> str:
    """7 5/8 as 7.625, with or without a unit after it."""
    match = re.fullmatch(r"([-+]?)([0-9]{1,9}) ([0-9]{1,3})/([0-9]{1,3})( ?[A-Za-z'].*)?", text)
    if not match or int(match[3]) >= int(match[4]):
        return text
    return f"{match[1]}{int(match[2]) + int(match[3]) / int(match[4])!r}{match[5] or ''}"


def convert(text: str, dimension: Dimension, units: Units) -> float:
    """The number in the model's units. Raises ValueError with the cause."""
    text = " ".join(text.translate(_SPELLINGS).split())
    if re.search(r",[0-9]", text):
        raise ValueError("a comma may mark decimals or thousands: write 1.5 or 1500.")
    if len(text) > 100:
        raise ValueError("it is too long for a number.")
    sign, text = (-1 if text.startswith("-") else 1), re.sub(r"^[-+] ?", "", text)
    text = without_fraction(text)
    if re.fullmatch(DECIMAL, text) and text[0] not in "+-":
        return sign * float(text)
    if dimension == (0, 0) and (ratio := re.fullmatch(rf"({_NUMBER}) ?/ ?([1-9][0-9]*)", text)):
        return sign * float(ratio[1]) / float(ratio[2])
    feet = _FEET.fullmatch(text)
    if feet and (feet["inches"] or feet["over"]):
        fraction = int(feet["over"] or 0) / int(feet["under"] or 1)
        if fraction >= 1:
            raise ValueError("put a blank before the fraction, as in 7 5/8 in.")
        value, unit = 12 * float(feet["feet"] or 0) + float(feet["inches"] or 0) + fraction, "in"
    elif _FEET.fullmatch(f'{text}"') and re.search("['tT].*[0-9]$", text):
        raise ValueError("the inches need their mark too, as in 16'-8\" or 16 ft 8 in.")
    elif re.fullmatch(rf"{_NUMBER}-", text):
        raise ValueError("put the minus sign before the number.")
    elif simple := _SIMPLE.fullmatch(text):
        value, unit = float(simple[1]), "ft" if simple[2] == "'" else simple[2]
    else:
        raise ValueError("write a number, or a number and its unit.")
    return in_units(sign * value, unit, dimension, units)


def in_units(value: float, unit: str, dimension: Dimension, units: Units) -> float:
    """Periods stay in seconds, and accelerations in g."""
    size, found = _unit(unit.translate(_SPELLINGS))
    if found != dimension:
        raise ValueError(f"that is {_NAMES.get(found, 'another kind of quantity')}, and this is {_NAMES[dimension]}.")
    own = _unit("g")[0] if dimension == ACCELERATION else units.newtons ** dimension[0] * units.metres ** dimension[1]
    # 20 ft must be 240 in exactly, or an opening at the wall's edge could fall outside it.
    return float(f"{value * size / own:.14g}")
