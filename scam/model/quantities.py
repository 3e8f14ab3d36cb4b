"""Quantities that carry their own unit, such as `2800 psi` or `16 ft 8 in`."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from scam.errors import KeyPath, Problem
from scam.model.units import UNITS, Units
from scam.model.wording import shown

# (power of force, power of length)
Dimension = tuple[int, int]
_NAMES = {
    (0, 0): "a plain number", (0, 1): "a length", (0, 2): "an area", (0, 4): "a second moment of area",
    (0, -1): "a curvature", (1, 0): "a force", (1, 1): "a moment", (1, -1): "a force per length", (1, -2): "a stress",
}  # fmt: skip
_KEYS: dict[Dimension, str] = {
    (0, 1): "at depth width thickness length height x y level spacing core_width diameter nodes rigid_ends offsets "
    "hinge_length debonded between first last outline to step size until offset pushed_at eccentricities face_shell "
    "slab_depth clear_height lever storey_height span",
    (0, 2): "area",
    (0, 4): "inertia",
    (1, 0): "fx fy compression weight weights stiffness shear_strength upper_load floor_reaction wall_weight "
    "parapet_weight",
    (1, 1): "moment",
    (1, -1): "wx wy floor_load",
    (1, -2): "strength modulus residual_strength tensile_strength yield_strength hardening_modulus "
    "ultimate_strength prestress slab_modulus",
}
_BY_KEY = {key: dimension for dimension, keys in _KEYS.items() for key in keys.split()}
_BY_NAME = ("nodes", "weights")
# Only these are defined. pint's own list reads kNm as a yarn count, and takes most of a second to load.
_DEFINITIONS = """
m = [length] = metre = meter = metres = meters
mm = 1e-3 m
cm = 1e-2 m
inch = 0.0254 m = in = inches
ft = 12 inch = foot = feet
N = [force]
kN = 1e3 N
MN = 1e6 N
kgf = 9.80665 N
tf = 1e3 kgf
lb = 4.4482216152605 N = lbf = lbs
kip = 1e3 lb = kips
Pa = N / m ** 2
kPa = 1e3 Pa
MPa = 1e6 Pa
GPa = 1e9 Pa
psi = lb / inch ** 2
ksi = 1e3 psi
psf = lb / ft ** 2
ksf = 1e3 psf
plf = lb / ft
klf = kip / ft
Nm = N * m
Nmm = N * mm
kNm = kN * m
MNm = MN * m
rad = 1 = radian
deg = 0.017453292519943295 = degree = degrees
percent = 0.01
"""
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_INCHES = rf"(?:(?P<inches>{_NUMBER})[ -]?)??(?:(?P<over>[0-9]+)/(?P<under>[1-9][0-9]*))?"
_FEET = re.compile(rf"""(?:(?P<feet>{_NUMBER}) ?(?:'|ft|feet|foot) ?-? ?)?{_INCHES} ?(?:"|''|in|inch|inches)""", re.I)
_SIMPLE = re.compile(rf"({_NUMBER}) ?(.+)")
_FACTOR = re.compile(r"([A-Za-z]+)(?:\^|\*\*)?(-?[1-4])?")
_SPELLINGS = {
    "\u00b2": "2", "\u00b3": "3", "\u2074": "4", "\u2032": "'", "\u2019": "'", "\u2033": '"', "\u201d": '"',
    "\u2212": "-", "\u00b7": " ", "\u00a0": " ", "%": "percent", "\u00b0": "deg",
}  # fmt: skip


def dimension_at(path: KeyPath, data: Any) -> Dimension:
    """Of the number that belongs at this place in a model."""
    keys = [part for part in path if isinstance(part, str)]
    key = keys[-2] if len(keys) > 1 and keys[-2] in _BY_NAME and path[0] in ("nodes", "loads") else keys[-1]
    if keys[0] == "supports":
        return (1, 1) if key == "rotation" else (1, -1)
    if keys[0] == "pushover" and data["pushover"].get("dof") == "rotation":
        return 0, 0
    if key == "interaction":
        return (1, int(path[-1]))
    if key in ("points", "axial") and keys[0] != "spectrum":
        columns = {"materials": [(0, 0), (1, -2)], "sections": [(0, -1), (1, 1), (0, 1)]}[keys[0]]
        return ([(0, 0), (1, 0)] if key == "axial" else columns)[min(int(path[-1]), len(columns) - 1)]
    return _BY_KEY.get(key, (0, 0))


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


def _unit(text: str) -> Any:
    """Factors joined by blanks, hyphens or dots, with one slash at most: kip-ft, N/mm2, 1/in."""
    registry, names = _registry()
    unit = registry.Quantity(1.0)
    for sign, side in zip((1, -1), text.split("/", 1), strict=False):
        for word in re.split(r"[ .]|(?<!\*)\*(?!\*)|-(?![1-4])", side.strip()):
            if word in ("", "1"):
                continue
            match = _FACTOR.fullmatch(word)
            # mN is not MN, so case is forgiven only where it cannot change the meaning.
            folded = {name.lower(): name for name in names if name not in ("MN", "MNm")}
            name = match and (match[1] if match[1] in names else folded.get(match[1].lower()))
            if not (match and name):
                raise ValueError(f"'{word[:20]}' is not a known unit.")
            unit = unit * registry.Quantity(1.0, names[name]) ** (sign * int(match[2] or 1))
    return unit


def convert(text: str, dimension: Dimension, units: Units) -> float:
    """The number in the model's units. Raises ValueError with the cause."""
    text = " ".join(text.translate(str.maketrans(_SPELLINGS)).split())[:100]
    if re.search(r"[0-9],[0-9]", text):
        raise ValueError("a comma may mark decimals or thousands: write 1.5 or 1500.")
    sign, text = (-1 if text.startswith("-") else 1), re.sub(r"^[-+] ?", "", text)
    feet = _FEET.fullmatch(text)
    if feet and (feet["inches"] or feet["over"]):
        fraction = int(feet["over"] or 0) / int(feet["under"] or 1)
        value, unit = 12 * float(feet["feet"] or 0) + float(feet["inches"] or 0) + fraction, "in"
    elif simple := _SIMPLE.fullmatch(text):
        value, unit = float(simple[1]), "ft" if simple[2] == "'" else simple[2]
    else:
        raise ValueError("write a number, or a number and its unit.")
    quantity = _unit(unit).to_root_units()
    found = int(quantity.dimensionality["[force]"]), int(quantity.dimensionality["[length]"])
    if found != dimension:
        raise ValueError(f"that is {_NAMES.get(found, 'another kind of quantity')}, and this is {_NAMES[dimension]}.")
    exact = sign * value * quantity.magnitude / (units.newtons ** dimension[0] * units.metres ** dimension[1])
    # 20 ft must be 240 in exactly, or an opening at the wall's edge could fall outside it.
    return float(f"{exact:.14g}")


def with_quantities(data: Any, paths: list[KeyPath]) -> tuple[Any, dict[KeyPath, Problem]]:
    """`data` with the quantities at these paths as plain numbers, and the faults of those that cannot be."""
    unreadable = {}
    units = UNITS.get(str(data.get("units"))) if isinstance(data, Mapping) else None
    for path in paths if units else ():
        value = data
        with suppress(LookupError, TypeError):
            for part in path:
                value = value[part]
        if units and isinstance(value, str) and re.match(r"\s*[-+\u2212]?\s*\.?[0-9]", value) and _takes_numbers(path):
            try:
                data = _with(data, path, convert(value, dimension_at(path, data), units))
            except ValueError as error:
                unreadable[path] = Problem(path, f"{shown(value)} cannot be used: {error}")
    return data, unreadable


def _takes_numbers(path: KeyPath) -> bool:
    """A name that starts with a digit is no quantity."""
    names = ("from", "section", "material", "control", "type", "title", "units", "name")
    return (
        bool(path)
        and path[-1] not in names
        and path[0] != "ties"
        and path[::2] not in (("members", "to"),)
        and (path[0], path[-1]) != ("wall", "size")
    )


def _with(data: Any, path: KeyPath, value: float) -> Any:
    if not path:
        return value
    copy = dict(data) if isinstance(data, Mapping) else list(data)
    copy[path[0]] = _with(data[path[0]], path[1:], value)  # type: ignore[index]
    return copy
