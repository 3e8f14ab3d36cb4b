"""Warnings about values that can be analysed, but are probably mistakes. Most are wrong units."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from scam.errors import KeyPath, Problem
from scam.model.materials import KentPark, Points, Steel, Strand
from scam.model.sections import Composite, Rectangle, Shear, Table, depth_of

if TYPE_CHECKING:
    from scam.model.model import Model

# In MPa, wide enough for adobe and for prestressing strand.
_STRESSES: dict[type, dict[str, tuple[float, float]]] = {
    KentPark: {"strength": (0.5, 200), "modulus": (100, 80_000)},
    Strand: {"ultimate_strength": (1000, 2500), "modulus": (100_000, 300_000)},
    Steel: {"yield_strength": (100, 2500), "modulus": (100_000, 300_000)},
}
_POINTS = (0.5, 2500)
# In metres.
_THICKNESS, _DEPTH, _STOREY = (0.01, 20), (0.02, 200), (0.3, 30)


def _outside(path: KeyPath, value: float, low: float, high: float, unit: str) -> Iterator[Problem]:
    if not low <= value <= high:
        yield Problem(path, f"{value:g} {unit} is outside the usual {low:.3g} to {high:.3g} {unit}. Check the units.")


def doubts(model: Model) -> Iterator[Problem]:
    units = model.unit_system

    def stresses(usual: tuple[float, float]) -> tuple[float, float]:
        return usual[0] / units.megapascals, usual[1] / units.megapascals

    def lengths(usual: tuple[float, float]) -> tuple[float, float]:
        return usual[0] / units.metres, usual[1] / units.metres

    for name, material in model.materials.items():
        for kind, ranges in _STRESSES.items():
            for key, usual in ranges.items():
                if isinstance(material, kind) and (value := getattr(material, key)):
                    yield from _outside(("materials", name, key), value, *stresses(usual), units.stress)
        if isinstance(material, Points):
            strength = max(abs(stress) for _, stress in material.points)
            yield from _outside(("materials", name, "points"), strength, *stresses(_POINTS), units.stress)
            first, stress = min((abs(strain), abs(stress)) for strain, stress in material.points if strain)
            if first > 0.02 and stress / first * units.megapascals < 5000:
                yield Problem(("materials", name, "points"), f"start at a strain of {first:g}. One per cent is 0.01.")
    if wall := model.wall:
        yield from _outside(("wall", "thickness"), wall.thickness, *lengths(_THICKNESS), units.length)
        yield from _outside(("wall", "floors", 0, "level"), wall.floors[0].level, *lengths(_STOREY), units.length)
    for name, section in model.sections.items():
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
    for name, member in model.members.items():
        section = model.sections[member.section]
        if isinstance(section, Rectangle | Composite) and model.spans[name].length > 200 * depth_of(section):
            yield Problem(("members", name), "is over 200 times as long as it is deep. Check the units.")
            break
    if model.loads:
        weight = sum(load.fy for load in model.loads.gravity.values())
        weight += sum(load.wy * model.spans[name].length for name, load in model.loads.distributed.items())
        if weight > 0:
            yield Problem(("loads", "gravity"), "lifts the model: y points up, so a weight is negative.")
