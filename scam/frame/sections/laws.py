"""Builds the compiled law of each kind of section."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from scam._kernel.frame import FibreSection, SectionLaw, TabulatedSection, UserCurveSection
from scam._kernel.materials import Curve
from scam.errors import ModelError, Problem
from scam.materials.laws import stress_strain
from scam.materials.points import characteristic_points, last_of, side_of, through_origin
from scam.materials.stress_strain import OPEN_CRACK, StressStrain
from scam.model.effects import degrades
from scam.model.materials import Concrete
from scam.model.model import Model
from scam.model.sections import Bar, Elastic, MomentCurve, Shaped, Shear, Table, depth_of, web_of

# G / E, as TMS 402 takes it for masonry. For concrete it is a Poisson's ratio of 0.25.
SHEAR_MODULUS_RATIO = 0.4
# In 1991 the moment is zero past a curve's last point. Here it gets there by this multiple of that curvature.
DROP = 1.001
# With this factor, concrete has a tenth of its shear stiffness once half of its depth is cracked.
_CRACKED_SHEAR = 9
# In diameters: the greatest length over which a bar buckles.
_UNTIED = 16


class SectionLaws:
    """The laws of one model's sections. Each material is tabulated once, when first needed."""

    def __init__(self, model: Model, *, fracture: bool = True) -> None:
        self._model, self._fracture = model, fracture and model.options.element != "scam1991"
        self._degrades = degrades(model)
        self._materials: dict[tuple[str, bool], StressStrain] = {}

    def material(self, name: str, *, bar: bool = False) -> StressStrain:
        if (name, bar) not in self._materials:
            model = self._model
            self._materials[name, bar] = _stress_strain(model.materials[name], model.unit_system, bar=bar)
        return self._materials[name, bar]

    def section(self, name: str, debonded: float = 0) -> SectionLaw:
        """`debonded` is the share of the bars' stretch across a crack that happens outside the station."""
        model, section = self._model, self._model.sections[name]
        used = (
            []
            if isinstance(section, Elastic | Table)
            else [p.material for p in section.parts] + [b.material for b in section.bars]
        )
        materials = tuple(model.materials[material] for material in dict.fromkeys(used))
        options = model.units, model.options.response, model.options.layers, model.options.element, self._fracture
        effects = self._degrades, model.is_cyclic
        law = _tabulated(_Request((section, materials, options, effects), debonded, self, name))
        if not (0 < law.axial_stiffness < math.inf and 0 < law.bending_stiffness < math.inf):
            raise ModelError(
                [Problem(("sections", name), "has sizes so unlike that its stiffness is lost in rounding.")]
            )
        return law

    def build(self, name: str, debonded: float) -> SectionLaw:
        section = self._model.sections[name]
        if isinstance(section, Elastic):
            return SectionLaw(
                section.modulus * section.area, section.modulus * section.inertia, _flexibility(section.shear)
            )
        shear = _flexibility(section.shear), self.shear_per_depth(name)
        if isinstance(section, Table):
            return _typed(section, *shear, original=self._model.options.element == "scam1991")
        return self._shaped(section, debonded, *shear)

    def shear_per_depth(self, name: str) -> float:
        """G t, or 0 for a section whose shear stiffness is constant."""
        section = self._model.sections[name]
        shear = section.shear
        if isinstance(section, Elastic | Table) or shear.stiffness or shear.rigid:
            return (shear.modulus or 0) * (shear.width or 0)
        web = web_of(section)
        modulus = shear.modulus or SHEAR_MODULUS_RATIO * self.material(web.material).curve.modulus
        return modulus * (shear.width or web.width)

    def shear_flexibility(self, name: str) -> float:
        """1 / GA of the uncracked section."""
        section, per_depth = self._model.sections[name], self.shear_per_depth(name)
        if isinstance(section, Elastic) or not per_depth:
            return _flexibility(section.shear)
        if isinstance(section, Table):
            return 1 / (per_depth * next(point[2] for point in section.curves[0].points if len(point) > 2))
        return 1 / (per_depth * depth_of(section))

    def dry_joint(self, depth: float, modulus: float, tendons: Sequence[Bar], debonded: float) -> SectionLaw:
        """Two faces of unit width that take no tension, with the bars that cross between them."""
        contact = StressStrain(Curve([-1e6, 0], [-1e6 * modulus, 0]), cracking=OPEN_CRACK)
        return TabulatedSection(
            [(contact.curve, 0, depth, 1, contact.part_strains)],
            self._bars(tendons, debonded),
            0,
            0,
            1,
            self._model.is_cyclic,
        )

    def _bars(
        self, bars: Sequence[Bar], debonded: float, ties: float | None = None
    ) -> list[tuple[Curve, float, float, list[float], float, float, float]]:
        """`ties` is their spacing, for bars that buckle and wear."""
        found = []
        for bar in bars:
            m = self.material(bar.material, bar=True)
            strains = [m.yielding, m.last, m.fracture if self._fracture else math.inf]
            slenderness = 0.0
            if ties and not m.prestrain:
                between = min(ties / (bar.diameter or math.sqrt(4 * bar.area / math.pi)), _UNTIED)
                slenderness = between * math.sqrt(m.yield_stress * self._model.unit_system.megapascals / 100)
            found.append((m.curve, bar.at, bar.area, strains, m.prestrain, debonded, slenderness))
        return found

    def _shaped(self, section: Shaped, debonded: float, flexibility: float, per_depth: float) -> SectionLaw:
        model, ties = self._model, None
        if self._degrades and model.is_cyclic:
            hoops = (getattr(model.materials[part.material], "confinement", None) for part in section.parts)
            ties = min((each.spacing for each in (section.stirrups, *hoops) if each), default=math.inf)
        parts, bars, rules = [], self._bars(section.bars, debonded, ties), []
        for part in section.parts:
            m = self.material(part.material)
            parts.append((m.curve, part.at, part.depth, part.width, m.part_strains))
            rules.append(m.layer_rule)
        cracks = self._degrades and section.bars and isinstance(model.materials[web_of(section).material], Concrete)
        effects = _CRACKED_SHEAR if cracks else 1, model.is_cyclic
        # A table remembers too little to close its cracks.
        if model.options.response == "fibre" or model.is_cyclic:
            return FibreSection(parts, bars, flexibility, per_depth, rules, model.options.layers, *effects)
        return TabulatedSection(parts, bars, flexibility, per_depth, *effects)


@dataclass(frozen=True)
class _Request:
    inputs: Hashable
    debonded: float
    laws: SectionLaws = field(compare=False)
    name: str = field(compare=False)


@lru_cache(maxsize=128)
def _tabulated(request: _Request) -> SectionLaw:
    """A law never changes, so the cases of a study, and threads, can share it."""
    return request.laws.build(request.name, request.debonded)


_stress_strain = lru_cache(maxsize=128)(stress_strain)


def clear_section_cache() -> None:
    _tabulated.cache_clear()
    _stress_strain.cache_clear()


def _flexibility(shear: Shear) -> float:
    return 1 / shear.stiffness if shear.stiffness else 0.0


def both_ways(curve: MomentCurve) -> list[tuple[float, ...]]:
    """The points of a curve, mirrored unless it has negative ones."""
    if curve.points[0][0] < 0:
        return list(curve.points)
    return [(-x, -y, *depth) for x, y, *depth in reversed(curve.points) if x] + list(curve.points)


def _level(curve: MomentCurve, original: bool) -> tuple[float, Curve, Curve, float, list[list[float]]]:
    points = both_ways(curve)
    depths = {point[0]: point[2] for point in points if len(point) == 3} or {0.0: 1.0}
    if 0 not in depths:
        depths[0] = (depths[max(x for x in depths if x < 0)] + depths[min(x for x in depths if x > 0)]) / 2
    changes = through_origin([(x, depth - depths[0]) for x, depth in depths.items()])
    if original:
        points = [(DROP * points[0][0], 0), *points, (DROP * points[-1][0], 0)]
    marks = [[*characteristic_points(side), last_of(side)] for side in (side_of(points, -1), side_of(points, 1))]
    return -curve.compression, through_origin(points), changes, depths[0], marks


def _typed(table: Table, flexibility: float, per_depth: float, *, original: bool) -> SectionLaw:
    sides = side_of(table.axial, -1), side_of(table.axial, 1)
    # A side with one point is a straight line, whose end is not a yield point.
    marks = [(characteristic_points(side)[1] if len(side) > 1 else math.inf, last_of(side)) for side in sides]
    levels = [_level(curve, original) for curve in sorted(table.curves, key=lambda curve: -curve.compression)]
    return UserCurveSection(through_origin(table.axial), marks, levels, flexibility, per_depth, original)
