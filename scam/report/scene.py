"""The shapes that picture a frame, shared by the plots and the page."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from scam.arrays import Floats
from scam.engine import Event
from scam.errors import ModelError
from scam.frame.idealisation.division import division_of
from scam.frame.idealisation.rods import GROUND
from scam.frame.sections.laws import SectionLaws
from scam.frame.stations import depth_and_limit
from scam.model.building import FOOTING, own_name, owner_of, part_name
from scam.model.frame import is_rod
from scam.model.geometry import Point
from scam.model.model import Model
from scam.model.sections import Composite, Rectangle, edges_of
from scam.results.result import Result
from scam.walls.building import wall_model, wall_places
from scam.walls.cells import Box, Corners


class Damage(NamedTuple):
    """Each kind has a marker of its own as well as a colour (Okabe and Ito's)."""

    marker: str
    colour: str
    brittle: bool = False


# In rising severity: a place shows the worst that it has had.
DAMAGE = {
    "cracking": Damage(".", "#666666"),
    "uplift": Damage("d", "#999999"),
    "diagonal_cracking": Damage("1", "#0072B2"),
    "first_yield": Damage("o", "#56B4E9"),
    "strand_yield": Damage("p", "#56B4E9"),
    "flexural_capacity": Damage("s", "#009E73"),
    "axial_yield": Damage("P", "#CC79A7"),
    "sliding": Damage("D", "#F0E442"),
    "crushing": Damage("^", "#E69F00", brittle=True),
    "core_crushing": Damage("v", "#E69F00", brittle=True),
    "bar_fracture": Damage("*", "#000000", brittle=True),
    "shear_failure": Damage("X", "#D55E00", brittle=True),
    "deformation_limit": Damage("h", "#882255", brittle=True),
}
_RANK = {kind: rank for rank, kind in enumerate(DAMAGE)}


class Scene:
    """Every corner is rigid with a node. `members` is (members, 4, 2): two corners at each face, going round."""

    def __init__(self, model: Model, drawing: Model | None = None) -> None:
        self.nodes: Floats = np.array(list(model.nodes.values()))
        places, laws = {name: place for place, name in enumerate(model.nodes)}, SectionLaws(model)
        corners, owners = [], []
        for name, member in model.members.items():
            span, section = model.spans[name], model.sections[member.section]
            if isinstance(section, Rectangle | Composite):
                low, high = edges_of(section.parts)
            else:
                high = min(depth_and_limit(section, laws.section(member.section))[0] / 2, span.length / 3)
                low = -high
            ends = [places[member.from_], places[member.to]]
            (a, b), across = self.nodes[ends] + span.arms, np.array([-span.sin, span.cos])
            corners.append([a + high * across, a + low * across, b + low * across, b + high * across])
            owners.append(np.repeat(ends, 2))
        self.members: Floats = np.array(corners)
        self.member_nodes = np.array(owners)
        shapes = _joints_as_drawn(model, drawing) or self._joints_of_frame(model)
        self.labels = wall_labels(drawing)
        self.joint_nodes = np.array([[node] * 4 for node, _ in shapes], int).reshape(-1, 4)
        self.joints: Floats = np.array([shape for _, shape in shapes]).reshape(-1, 4, 2)
        lengths = [model.spans[name].length for name, member in model.members.items() if not is_rod(member)]
        self.span = float(np.median(lengths or [span.length for span in model.spans.values()]))
        self.size = float(np.ptp(np.vstack([self.members.reshape(-1, 2), self.nodes]), axis=0).max())
        # A row of walls is as long as their number makes it, but margins and movements should suit one of them.
        self.reach = min(self.size, 1.5 * model.extent) if model.shared_floors else self.size

    def _joints_of_frame(self, model: Model) -> list[tuple[int, Corners]]:
        """The box round the faces at each node that has rigid arms."""
        armed = np.abs([span.arms for span in model.spans.values()]).sum(axis=2) > 0
        boxes = []
        for node in np.unique(self.member_nodes[:, ::2][armed]).tolist():
            points = np.vstack([self.members[self.member_nodes == node], self.nodes[node]])
            boxes.append((node, Box(*points.min(axis=0), *points.max(axis=0)).corners))
        return boxes

    def moved(self, corners: Floats, owners: np.ndarray, displacements: Floats) -> Floats:
        arms, nodes = corners - self.nodes[owners], displacements[owners]
        return np.asarray(corners + nodes[..., :2] + nodes[..., 2:] * arms[..., ::-1] * [-1, 1])

    def magnification(self, result: Result) -> float:
        """A round number that makes the largest movement about a twentieth of the frame."""
        moved = result.histories["nodes/displacement"]
        largest = float(np.abs(moved[..., :2]).max(initial=0))
        if largest < 1e-12 * self.size:
            return 1
        exact = min(0.05 * self.reach / largest, 0.15 / max(float(np.abs(moved[..., 2]).max()), 1e-30))
        return max(round_down(exact), 1)


def wall_labels(drawing: Model | None) -> list[tuple[float, float, str]]:
    """The name of each of several walls, with the middle of its top. Its copies have one name between them."""
    if not (drawing and drawing.walls):
        return []
    labels, places = [], wall_places(drawing)
    for name, wall in drawing.walls.items():
        xs, (length, height) = [place.x for place in places if place.name == name], wall.size
        labels.append(((xs[0] + xs[-1] + length) / 2, height, name + f" ({wall.count} walls)" * (wall.count > 1)))
    return labels


def _joints_as_drawn(model: Model, drawing: Model | None) -> list[tuple[int, Corners]]:
    numbers = {name: number for number, name in enumerate(model.nodes)}
    if not (drawing and drawing.walls):
        found = _joints_of_wall(model.nodes, drawing) if drawing and drawing.wall else None
        return [(numbers[node], corners) for node, corners in found or ()]
    owned: dict[tuple[str, int], dict[str, Point]] = defaultdict(dict)
    for node, point in model.nodes.items():
        owned[owner_of(node)][own_name(node)] = point
    shapes = []
    for name, copy, x in wall_places(drawing):
        if (found := _joints_of_wall(owned[name, copy], wall_model(drawing, name), x)) is None:
            return []
        shapes += [(numbers[part_name(name, n, copy)], [(a + x, b) for a, b in corners]) for n, corners in found]
    return shapes


def _joints_of_wall(nodes: Mapping[str, Point], drawing: Model, offset: float = 0) -> list[tuple[str, Corners]] | None:
    """None, unless today's rules give this very frame. A stored result may come from an earlier release."""
    try:
        division = division_of(drawing)
    except ModelError:
        return None
    places = division.nodes
    expected = {name: (division.places[j][0] + offset, division.places[j][1]) for j, name in places.items()}
    if expected != {name: place for name, place in nodes.items() if name != GROUND}:
        return None
    shapes = [(node, b.corners) for joint, node in places.items() for b in joint.boxes if b.x0 < b.x1 and b.y0 < b.y1]
    if footing := division.built.footing:
        half, depth = footing.length / 2, division.built.drawn.thickness / 2
        shapes.append((FOOTING, Box(footing.centre - half, -depth, footing.centre + half, 0).corners))
    for piece in division.members.values():
        if piece.cut.kind in ("rising", "falling"):
            a, b, c, d = piece.box.corners
            halves = ([a, b, c, c], [a, c, d, d]) if piece.cut.kind == "rising" else ([a, b, d, d], [b, c, d, d])
            shapes += [(places[joint], half) for joint, half in zip(piece.ends, halves, strict=True)]
    return shapes


def round_down(exact: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(exact))
    return max(digit for digit in (1, 2, 5) if digit * power <= exact * 1.000001) * power


def mark_at(corners: Floats, end: str) -> Floats:
    """A little inside the face, so that the marks of two members that meet stay apart."""
    share = {"from": 0.13, "to": 0.87, "span": 0.5}[end]
    return np.asarray((1 - share) * corners[:2].mean(axis=0) + share * corners[2:].mean(axis=0))


def place_of(event: Event) -> str:
    return "span" if event.kind in ("axial_yield", "uplift", "deformation_limit") else event.end


def damage_at(result: Result, step: int) -> dict[tuple[str, str], str]:
    """The worst kind of damage at each (member, end), up to this step."""
    worst: dict[tuple[str, str], str] = {}
    for event in result.events:
        key = event.member, place_of(event)
        if event.step <= step and _RANK.get(event.kind, -1) > _RANK.get(worst.get(key, ""), -1):
            worst[key] = event.kind
    return worst
