"""What the shear and sliding formulas need to know of a section."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scam._kernel.frame import ShearLink
from scam._kernel.materials import Curve
from scam.frame.sections.laws import SectionLaws
from scam.materials.plain_masonry import friction_of, plain_strengths
from scam.model.effects import formula_of, has_effect
from scam.model.frame import section_names
from scam.model.geometry import groups
from scam.model.materials import Concrete, KentPark, Masonry, is_plain
from scam.model.model import Model
from scam.model.sections import Composite, Rectangle, depth_of, edges_of, web_of
from scam.model.shear_formulas import SHEAR_FORMULAS

_NO_WEB = dict.fromkeys(("width", "depth", "effective_depth", "aspect", "psi", "slenderness", "grouting_factor"), 1.0)
_NO_WEB |= dict.fromkeys(("sqrt_strength", "strong_mortar", "friction", "clamping", "added_force"), 0.0)
_NO_WEB |= dict.fromkeys(("least_span", "least_force", "cohesion", "diagonal_strength", "diagonal_force"), 0.0)
_NO_WEB |= dict.fromkeys(("transverse_ratio", "longitudinal_ratio", "transverse_steel", "longitudinal_steel"), 0.0)


@dataclass(frozen=True)
class Resistance:
    """A formula's name, the fields of its Web (shear_formulas.pxd), and what the report's formula needs besides."""

    formula: str
    web: dict[str, float]
    edges: tuple[float, float] = (0, 0)
    capacities: tuple[tuple[Curve, float], ...] = ()

    def given(self, **fields: float) -> "Resistance":
        """With the fields that come from a member, and not from its section."""
        return Resistance(self.formula, self.web | fields, self.edges, self.capacities)

    def at_aspect(self, aspect: float) -> "Resistance":
        """In a member of this hw / lw."""
        return self.given(aspect=aspect)

    def strength(self, compression: float, span: float, flexure: float = 0) -> float:
        """Under this axial force, with M / V = `span` and, for the report's formula, c M / Mn = `flexure`."""
        link = ShearLink(self.formula, self.web, 1, 1, 1, (0, 1, 1), self.edges, self.capacities)
        return max(link.strengths(compression, span, flexure)[1], self.web["least_force"])


def sliding_resistance(model: Model, laws: SectionLaws, name: str) -> Resistance:
    section = model.sections[name]
    assert isinstance(section, Rectangle | Composite)
    clamping = sum(laws.material(bar.material, bar=True).yield_stress * bar.area for bar in section.bars)
    web, units = web_of(section), model.unit_system
    material = model.materials[web.material]
    fields = {"clamping": clamping, "friction": friction_of(section.friction, material, units)}
    if is_plain(material):
        fields |= {
            "cohesion": plain_strengths(material, units).cohesion,
            "width": web.width,
            "depth": depth_of(section),
        }
    return Resistance("sliding", _NO_WEB | fields)


def shear_resistance(model: Model, laws: SectionLaws, name: str) -> Resistance:
    section, formula = model.sections[name], formula_of(model, name)
    if not isinstance(section, Rectangle | Composite) or not isinstance(formula, str):
        return Resistance("constant", _NO_WEB | {"added_force": float(formula)})
    web, (bottom, top), psi = web_of(section), edges_of(section.parts), model.unit_system.psi

    def root(material: str) -> float:
        return math.sqrt(getattr(model.materials[material], "strength", 0) * psi) / psi

    def yield_force(material: str, area: float) -> float:
        return laws.material(material, bar=True).yield_stress * area

    stirrups, places = section.stirrups, [bar.at for bar in section.bars]
    # The bars between the outer fifths: those at the edges serve flexure.
    inner = [bar for bar in section.bars if abs(bar.at - (top + bottom) / 2) <= 0.3 * (top - bottom)]
    fields = _NO_WEB | {
        "width": web.width,
        "depth": top - bottom,
        "effective_depth": max(min(max(places) - bottom, top - min(places)) if places else 0, 0.8 * (top - bottom)),
        "sqrt_strength": root(web.material),
        "psi": 1 / psi,
        "strong_mortar": section.mortar == "strong",
        "transverse_steel": yield_force(stirrups.material, stirrups.area) / (stirrups.spacing * web.width)
        if stirrups
        else 0,
        "longitudinal_steel": sum(yield_force(bar.material, bar.area) for bar in inner)
        / (0.6 * (top - bottom) * web.width),
        "transverse_ratio": stirrups.area / (stirrups.spacing * web.width) if stirrups else 0,
        "longitudinal_ratio": sum(bar.area for bar in inner) / (0.6 * (top - bottom) * web.width),
    }
    if isinstance(model.materials[web.material], Masonry):
        # A masonry lintel cannot fail without the slab on it, which has ACI 318's one-way strength.
        slabs = [part for part in section.parts if isinstance(model.materials[part.material], Concrete)]
        fields["added_force"] = sum(2 * root(s.material) * 0.8 * s.depth * max(s.width - web.width, 0) for s in slabs)
    material = model.materials[web.material]
    assert isinstance(material, KentPark)
    fields["diagonal_strength"] = plain_strengths(material, model.unit_system).diagonal_strength
    fields |= {"grouting_factor": section.grouting_factor or 1, "diagonal_force": section.diagonal_force or 0}
    return Resistance(formula, fields, (bottom, top), _capacities(model, name) if formula == "leiva" else ())


class Resistances:
    """Those of a frame's members, each at its weakest section."""

    def __init__(self, model: Model, laws: SectionLaws) -> None:
        self._model, self._laws, self._found = model, laws, dict[tuple[str, str], Resistance]()

    @cached_property
    def _aspects(self) -> dict[str, float]:
        return aspect_ratios(self._model)

    def of(self, name: str, effect: str) -> Resistance:
        """`effect` is sliding or shear_failure."""
        model, member = self._model, self._model.members[name]
        section = weakest_section(model, name, effect)
        if (section, effect) not in self._found:
            build = sliding_resistance if effect == "sliding" else shear_resistance
            self._found[section, effect] = build(model, self._laws, section)
        found = self._found[section, effect]
        found = found.given(
            least_span=member.least_shear_span or 0,
            least_force=(member.least_sliding_force or 0) * (effect == "sliding"),
            slenderness=model.runs.heights[name] / found.web["depth"],
        )
        return found.at_aspect(self._aspects[name]) if _uses_aspect(found.formula) else found

    def depends_on_wall(self, name: str) -> bool:
        """Whether a member's strength depends on the whole wall that it stands in."""
        if not has_effect(self._model, name, "shear_failure"):
            return False
        return _uses_aspect(formula_of(self._model, weakest_section(self._model, name, "shear_failure")))


def _uses_aspect(formula: str | float) -> bool:
    return isinstance(formula, str) and formula in SHEAR_FORMULAS and SHEAR_FORMULAS[formula].uses_aspect


def weakest_section(model: Model, name: str, effect: str) -> str:
    """The section of a member that has the least steel, for sliding; or the least web, for shear failure."""
    member = model.members[name]

    def measure(name: str) -> float:
        section = model.sections[name]
        if not isinstance(section, Rectangle | Composite):
            return math.inf
        return (
            sum(bar.area for bar in section.bars) if effect == "sliding" else web_of(section).width * depth_of(section)
        )

    return min(section_names(member), key=measure) if member.sections_at else member.section


def aspect_ratios(model: Model) -> dict[str, float]:
    """hw / lw of each member that has a shape. A pier takes the greater of its own and that of the entire wall
    (ACI 318-19, 18.10.4.2), which is all that is joined to it without a pin."""
    joined = [(m.from_, m.to) for m in model.members.values() if not m.hinges]
    wall_of = {node: number for number, wall in enumerate(groups(list(model.nodes), joined)) for node in wall}
    found, corners = {}, defaultdict[int, list[tuple[float, float]]](list)
    for name, member in model.members.items():
        section, span = model.sections[member.section], model.spans[name]
        edges = edges_of(section.parts) if isinstance(section, Rectangle | Composite) else (0, 0)
        if edges[1] > edges[0]:
            found[name] = model.runs.heights[name] / (edges[1] - edges[0])
        for node, (dx, dy) in zip((member.from_, member.to), span.arms, strict=True):
            x, y = model.nodes[node]
            if not member.hinges:
                corners[wall_of[node]] += [(x, y), *((x + dx - at * span.sin, y + dy + at * span.cos) for at in edges)]
    sizes = {wall: np.ptp(points, axis=0).tolist() for wall, points in corners.items()}
    for name in found:
        if abs(model.spans[name].sin) > 0.7 and not model.members[name].hinges:
            length, height = sizes[wall_of[model.members[name].from_]]
            found[name] = max(found[name], height / length)
    return found


def _capacities(model: Model, name: str) -> tuple[tuple[Curve, float], ...]:
    from scam.frame.sections.diagrams import SectionCurves

    found = SectionCurves(model, name).interaction()
    forces, curves = 0 - found.compression[::-1], []
    for moments in (-found.negative_moment[::-1], found.positive_moment[::-1]):
        unloaded = float(moments[np.argmin(np.abs(forces))])
        curves.append((Curve(forces.tolist(), (moments - unloaded).tolist()), unloaded))
    return tuple(curves)
