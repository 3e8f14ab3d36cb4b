"""Warnings about values that can be analysed, but are probably mistakes. Most are wrong units."""

import math
from collections.abc import Iterator

from scam.errors import KeyPath, Problem
from scam.model.building import drawn_walls, placed
from scam.model.description import Description
from scam.model.frame import member_loads
from scam.model.materials import KentPark, Masonry, Points, Steel, Strand, unit_weight_of
from scam.model.sections import Composite, Elastic, Rectangle, Shear, Table, depth_of
from scam.model.wall import Wall, ambiguous_bar_sizes
from scam.model.wall_bars import Series
from scam.units.systems import Units

# In MPa, wide enough for adobe and for prestressing strand.
_STRESSES: dict[type, dict[str, tuple[float, float]]] = {
    KentPark: {"strength": (0.5, 200), "modulus": (100, 80_000)},
    Masonry: {"cohesion": (0.005, 3), "diagonal_strength": (0.005, 5)},
    Strand: {"ultimate_strength": (1000, 2500), "modulus": (100_000, 300_000)},
    Steel: {"yield_strength": (100, 2500), "modulus": (100_000, 300_000)},
}
_MODULI = (250, 1_000_000)
# GA over EA.
_MIN_SHEAR = 1e-3
_POINTS = (0.5, 2500)
_RATIOS = {"peak_strain": 0.03, "capacity_strain": 0.1, "hardening_ratio": 0.15}
_SPECTRAL = (0.005, 4.5)
# In MPa: what 0.1 m of the wall itself would put on its base.
_MIN_WEIGHT = 0.002
# In MN / m3.
_UNIT_WEIGHT, _SUBGRADE = (0.003, 0.04), (1, 5000)
# In metres.
_FACE_SHELL, _CELL, _FOOTING = (0.01, 0.1), (0.05, 0.65), (0.1, 50)
_THICKNESS, _DEPTH, _STOREY = (0.01, 20), (0.02, 200), (0.3, 30)
_OVERHANG, _DEVELOPMENT = (0, 20), (0, 10)
_OPENING, _SPACING = (0.15, 100), (0.025, 100)


def _outside(path: KeyPath, value: float, low: float, high: float, unit: str) -> Iterator[Problem]:
    if not low <= value <= high:
        yield Problem(path, f"{value:g} {unit} is outside the usual {low:.3g} to {high:.3g} {unit}. Check the units.")


def _per_volume(path: KeyPath, value: float, usual: tuple[float, float], units: Units) -> Iterator[Problem]:
    low, high = (limit * units.metres / units.megapascals for limit in usual)
    return _outside(path, value, low, high, f"{units.force}/{units.length}3")


def _by_stress(point: tuple[float, float]) -> tuple[float, float]:
    """Least for the greatest compression, where it is first reached."""
    return point[1], -point[0]


def _implausible_wall(model: Description, wall: Wall, units: Units) -> Iterator[Problem]:
    sizes: list[tuple[KeyPath, float, tuple[float, float]]] = [
        (("thickness",), wall.thickness, _THICKNESS),
        (("floors", 0, "level"), wall.floors[0].level, _STOREY),
        *((("openings", i), max(o.width, o.height), _OPENING) for i, o in enumerate(wall.openings)),
    ]
    sizes += [
        (("regions", i, "thickness"), r.thickness, _THICKNESS) for i, r in enumerate(wall.regions or ()) if r.thickness
    ]
    if grout := wall.grouting:
        sizes += [
            (("grouting", "face_shell"), grout.face_shell, _FACE_SHELL),
            (("grouting", "cell"), grout.cell, _CELL),
        ]
    if wall.foundation:
        sizes.append((("foundation", "width"), wall.foundation.width, _FOOTING))
        sizes.append((("foundation", "overhang"), wall.foundation.overhang, _OVERHANG))
        yield from _per_volume(("wall", "foundation", "modulus"), wall.foundation.modulus, _SUBGRADE, units)
    for key, axis in (("vertical_bars", "x"), ("horizontal_bars", "y")):
        places = enumerate(getattr(bars, axis) for bars in getattr(wall, key))
        sizes += [((key, i, axis, "spacing"), at.spacing, _SPACING) for i, at in places if isinstance(at, Series)]
    for key in ("vertical_bars", "horizontal_bars", "bars"):
        lengths = enumerate(bars.development_length or 0 for bars in getattr(wall, key) or ())
        sizes += [((key, i, "development_length"), length, _DEVELOPMENT) for i, length in lengths]
    for path, value, (low, high) in sizes:
        yield from _outside(("wall", *path), value, low / units.metres, high / units.metres, units.length)
    yield from ambiguous_bar_sizes(wall, units)
    weight = sum(floor.weight for floor in wall.floors) - sum(min(load.fy, 0) for load in wall.loads)
    light = weight / (wall.size[0] * wall.thickness) * units.megapascals < _MIN_WEIGHT
    if light and not unit_weight_of(model.materials[wall.material]):
        yield Problem(("wall", "floors"), f"weigh {weight:g} {units.force}, which is far less than the wall itself.")


def implausible_values(model: Description) -> Iterator[Problem]:
    units = model.unit_system

    def stresses(usual: tuple[float, float]) -> tuple[float, float]:
        return usual[0] / units.megapascals, usual[1] / units.megapascals

    def lengths(usual: tuple[float, float]) -> tuple[float, float]:
        return usual[0] / units.metres, usual[1] / units.metres

    for name, material in model.materials.items():
        for kind, ranges in _STRESSES.items():
            for key, usual in ranges.items() if isinstance(material, kind) else ():
                if value := getattr(material, key):
                    yield from _outside(("materials", name, key), value, *stresses(usual), units.stress)
        if weight := unit_weight_of(material):
            yield from _per_volume(("materials", name, "unit_weight"), weight, _UNIT_WEIGHT, units)
        if isinstance(material, Points):
            strength = max(abs(stress) for _, stress in material.points)
            yield from _outside(("materials", name, "points"), strength, *stresses(_POINTS), units.stress)
            first, stress = min((abs(strain), abs(stress)) for strain, stress in material.points if strain)
            if first > 0.02 and stress / first * units.megapascals < 5000:
                yield Problem(("materials", name, "points"), f"start at a strain of {first:g}. One per cent is 0.01.")
            elif strength * units.megapascals < 200 and (peak := -min(material.points, key=_by_stress)[0]) > 0.05:
                yield Problem(("materials", name, "points"), f"peak at a strain of {peak:g}. One per cent is 0.01.")
        for key, most in _RATIOS.items():
            if (value := vars(material).get(key) or 0) > most:
                yield Problem(("materials", name, key), f"{value:g} is far above the usual. One per cent is 0.01.")
    for within, wall in drawn_walls(model):
        yield from (placed(problem, within) for problem in _implausible_wall(model, wall, units))
    if spectrum := model.spectrum:
        points = spectrum.points if spectrum.type == "points" else [(0, spectrum.acceleration(spectrum.corner))]
        yield from _outside(("spectrum",), max(value for _, value in points), *_SPECTRAL, "g")
    moduli: list[tuple[KeyPath, float | None]] = [
        (("building", "slab_modulus"), getattr(model.building, "slab_modulus", None))
    ]
    for name, section in model.sections.items():
        moduli += [(("sections", name, "modulus"), vars(section).get("modulus"))]
        moduli += [(("sections", name, "shear", "modulus"), section.shear.modulus)]
    # A deck gives any modulus, where only its product with a size counts.
    for path, modulus in moduli if model.options.element != "scam1991" else ():
        low, high = stresses(_MODULI)
        yield from _outside(path, modulus, low * (0.1 if "shear" in path else 1), high, units.stress) if modulus else ()
    for name, section in model.sections.items():
        axial, bending, _ = model.rigidities[name]
        if section.shear.stiffness and section.shear.stiffness < _MIN_SHEAR * axial:
            message = f"is only {section.shear.stiffness / axial:.2g} times EA, where GA is usually a third of it."
            yield Problem(("sections", name, "shear", "stiffness"), message + " Check the units.")
        if isinstance(section, Elastic | Table) and (gyration := math.sqrt(bending / axial)) > lengths(_DEPTH)[1] / 3:
            message = (
                f"has a radius of gyration, the root of EI / EA, of {gyration:.3g} {units.length}. Check the units."
            )
            yield Problem(("sections", name), message)
        if isinstance(section, Rectangle | Composite):
            width = max(part.width for part in section.parts)
            yield from _outside(("sections", name), width, *lengths(_THICKNESS), units.length)
            yield from _outside(("sections", name), depth_of(section), *lengths(_DEPTH), units.length)
            ratio = sum(bar.area for bar in section.bars) / sum(p.depth * p.width for p in section.parts)
            if ratio > 0.15 or 0 < ratio < 1e-5:
                yield Problem(("sections", name, "bars"), f"are {100 * ratio:.2g}% of the section. Check their areas.")
        elif isinstance(section, Table) and section.shear == Shear() and section.curves[0].has_depths:
            message = "has neutral axis depths, but is rigid in shear. Add shear: {modulus: G, width: t} to use them."
            yield Problem(("sections", name), message)
    for name, member in model.unlike.items():
        section = model.sections[member.section]
        if isinstance(section, Rectangle | Composite) and model.spans[name].length > 200 * depth_of(section):
            yield Problem(("members", name), "is over 200 times as long as it is deep. Check the units.")
            break
    if model.loads:
        weight = sum(load.fy for load in model.loads.gravity.values())
        weight += sum(load.fy for _, load in member_loads(model.loads))
        weight += sum(load.wy * model.spans[name].length for name, load in model.loads.distributed.items())
        if weight > 0:
            yield Problem(("loads", "gravity"), "lifts the model: y points up, so a weight is negative.")
