"""The pinned members of a wall's frame: unbonded bars, the bars across control joints, and the soil."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from scam.frame.analysis import gravity_state
from scam.frame.elastic import with_pattern
from scam.frame.idealisation.division import Division
from scam.frame.idealisation.joints import Joint
from scam.frame.idealisation.sections import Section, clean
from scam.frame.sections.laws import SectionLaws
from scam.frame.stations import lobatto
from scam.materials.rods import rod_curve, strain_under
from scam.materials.steel import free_length
from scam.model.building import FOOTING
from scam.model.geometry import Span, transform_of
from scam.model.model import Model
from scam.model.outlines import Point
from scam.walls.bars import BarLine
from scam.walls.foundation import Footing

GROUND = "ground"
# The springs are at the points of Gauss and Lobatto. So one is at each edge, and the elastic stiffness is exact.
_SPRINGS = 11
# In the whole weight: the force at which the table of a spring ends.
_STRONGEST_SPRING = 10


class Rod(NamedTuple):
    """A member that is pinned at the two `faces`. It has its `force` at a `strain`."""

    name: str
    nodes: tuple[str, str]
    faces: tuple[Point, Point]
    section: Section
    force: float = 0
    strain: float = 0

    def span(self, places: dict[str, Point]) -> Span:
        (x0, y0), (x1, y1) = self.faces
        a, b = (
            (clean(x - places[n][0]), clean(y - places[n][1])) for n, (x, y) in zip(self.nodes, self.faces, strict=True)
        )
        length = math.hypot(x1 - x0, y1 - y0)
        return Span((a, b), length, (x1 - x0) / length, (y1 - y0) / length)

    def member(self, places: dict[str, Point], shortening: float = 0) -> dict[str, Any]:
        ends = {"from": self.nodes[0], "to": self.nodes[1], "offsets": self.span(places).arms}
        return ends | {"section": self.name, "hinges": ["from", "to"], "shortening": shortening}


def _table(axial: list[tuple[float, float]], depth: float) -> Section:
    """Its bending stiffness only sets how thick it is drawn."""
    rigidity = max(force / strain for strain, force in axial)
    return {"type": "table", "axial": axial, "curves": [{"points": [[1 / depth, rigidity * depth / 12]]}]}


def _to_the_end(curve: list[tuple[float, float]], fracture: float) -> list[tuple[float, float]]:
    """A run must never pass the end of the table. The bar breaks as one in a section does."""
    strain, force = curve[-1]
    if fracture == math.inf:
        return [*curve, (100, force)]
    return curve + [(fracture, force)] * (fracture > strain * (1 + 1e-6)) + [(1.1 * max(fracture, strain), 0)]


def anchored_joints(division: Division, bar: BarLine) -> tuple[Joint, Joint] | None:
    """None if both ends move as one."""
    first, second = (division.joint_at(*anchor) for anchor in bar.anchors)
    return None if first is second or (first.grounded and second.grounded) else (first, second)


def tendons(division: Division, laws: SectionLaws) -> Iterator[Rod]:
    for number, bar in enumerate(division.built.rods, 1):
        if ends := anchored_joints(division, bar):
            law, nodes = laws.material(bar.material, bar=True), (division.nodes[ends[0]], division.nodes[ends[1]])
            curve, force = rod_curve(law, bar.area, buckles=True), bar.force or 0
            section = _table(_to_the_end(curve, law.fracture), bar.diameter)
            yield Rod(f"rod_{number}", nodes, (bar.start, bar.end), section, force, strain_under(force, curve))


def chords(model: Model, division: Division, laws: SectionLaws) -> Iterator[Rod]:
    """Each runs from node to node, because a short member would turn as the two sides rock. It stretches as much."""
    for number, (bar, floor) in enumerate(division.built.chords, 1):
        joints, level = [joint for joint in division.nodes if joint.floor == floor], division.built.floors[floor].level
        left, right = (division.joint_at(x, level, joints) for x, _ in (bar.start, bar.end))
        (x0, _), (x1, _), law = division.places[left], division.places[right], laws.material(bar.material, bar=True)
        if x0 < x1:
            curve = rod_curve(law, bar.area, buckles=False)
            scale = free_length(law, bar.diameter, model.unit_system) / (x1 - x0)
            axial = [
                (strain * scale, force) for strain, force in [(-100, curve[0][1]), *_to_the_end(curve, law.fracture)]
            ]
            nodes, y = (division.nodes[left], division.nodes[right]), bar.start[1]
            yield Rod(f"chord_{number}", nodes, ((x0, y), (x1, y)), _table(axial, bar.diameter))


def soil(footing: Footing, weight: float, length: float) -> Iterator[Rod]:
    """Springs of this `length` that take no tension."""
    for number, (at, share) in enumerate(lobatto(_SPRINGS), 1):
        x, force = footing.centre + (at - 0.5) * footing.length, _STRONGEST_SPRING * abs(weight)
        strain = force / (footing.stiffness * share * footing.length * length)
        section = _table([(float(f"{-strain:.12g}"), -force), (1, 0)], length / 2)
        yield Rod(f"soil_{number}", (GROUND, FOOTING), ((x, -length), (x, 0)), section)


def shortenings(frame: Model, rods: list[Rod]) -> list[float]:
    """What gives each its force under gravity. The `frame` lacks these rods, so it takes their forces as loads."""
    order, spans = list(frame.nodes), [rod.span(frame.nodes) for rod in rods]
    given = frame.loading[0].gravity
    forces = np.array([(f.fx, f.fy, f.moment) if (f := given.get(name)) else (0, 0, 0) for name in order], float)
    ends = [[order.index(node) for node in rod.nodes] for rod in rods]
    pulls = [np.reshape(transform_of(span)[0], (2, 3)) for span in spans]
    for rod, nodes, pull in zip(rods, ends, pulls, strict=True):
        forces[nodes] -= rod.force * pull
    gravity = {
        name: dict(zip(("fx", "fy", "moment"), f, strict=True)) for name, f in zip(order, forces.tolist(), strict=True)
    }
    state = gravity_state(with_pattern(frame.replace({"loads.gravity": gravity})))
    moved = state["nodes/displacement"] if state else np.zeros((len(order), 3))
    stretches = [float((moved[nodes] * pull).sum()) for nodes, pull in zip(ends, pulls, strict=True)]
    return [
        float(f"{rod.strain * span.length - stretch:.9g}")
        for rod, span, stretch in zip(rods, spans, stretches, strict=True)
    ]
