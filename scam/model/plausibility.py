"""Warnings about values that can be analysed, but are probably mistakes. Most are wrong units."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from scam.errors import KeyPath, Problem
from scam.model.materials import KentPark, Steel, Strand
from scam.model.sections import Composite, Rectangle, Shear, Table

if TYPE_CHECKING:
    from scam.model.model import Model

# In MPa, wide enough for adobe and for prestressing strand.
_STRESSES: dict[type, dict[str, tuple[float, float]]] = {
    KentPark: {"strength": (0.5, 200), "modulus": (100, 80_000)},
    Strand: {"ultimate_strength": (1000, 2500), "modulus": (100_000, 300_000)},
    Steel: {"yield_strength": (100, 2500), "modulus": (100_000, 300_000)},
}
_THICKNESS = (0.01, 20)  # metres


def _outside(path: KeyPath, value: float, low: float, high: float, unit: str) -> Iterator[Problem]:
    if not low <= value <= high:
        yield Problem(path, f"{value:g} {unit} is outside the usual {low:.3g} to {high:.3g} {unit}. Check the units.")


def doubts(model: Model) -> Iterator[Problem]:
    units = model.unit_system
    for name, material in model.materials.items():
        for kind, ranges in _STRESSES.items():
            for key, (low, high) in ranges.items():
                if isinstance(material, kind) and (value := getattr(material, key)):
                    bounds = low / units.megapascals, high / units.megapascals
                    yield from _outside(("materials", name, key), value, *bounds, units.stress)
    for name, section in model.sections.items():
        if isinstance(section, Rectangle | Composite):
            width = max(part.width for part in section.parts)
            bounds = _THICKNESS[0] / units.metres, _THICKNESS[1] / units.metres
            yield from _outside(("sections", name), width, *bounds, units.length)
            ratio = sum(bar.area for bar in section.bars) / sum(p.depth * p.width for p in section.parts)
            if ratio > 0.15:
                yield Problem(("sections", name, "bars"), f"are {ratio:.0%} of the section. Check their areas.")
        elif isinstance(section, Table) and section.shear == Shear() and section.curves[0].has_depths:
            message = "has neutral axis depths, but is rigid in shear. Add shear: {modulus: G, width: t} to use them."
            yield Problem(("sections", name), message)
    if model.loads:
        weight = sum(load.fy for load in model.loads.gravity.values())
        weight += sum(load.wy * model.spans[name].length for name, load in model.loads.distributed.items())
        if weight > 0:
            yield Problem(("loads", "gravity"), "lifts the model: y points up, so a weight is negative.")
