"""Divides a wall into members and joints, and names them."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from string import ascii_uppercase

import numpy as np

from scam.arrays import Floats
from scam.errors import ModelError, Problem
from scam.frame.idealisation.cuts import Cut, candidates, depth_of
from scam.frame.idealisation.joints import Joint, Regions
from scam.frame.idealisation.lattice import Lattice, lattice_of
from scam.frame.idealisation.storeys import Parts, choose
from scam.model.building import FOOTING
from scam.model.geometry import groups
from scam.model.model import Model
from scam.model.outlines import Point
from scam.model.settings import WallPushover
from scam.model.wall import Wall
from scam.walls.built import BuiltWall, as_built
from scam.walls.cells import Box
from scam.walls.floors import OUT_OF_REACH
from scam.walls.mesh_layout import MemberBox


@dataclass(frozen=True, eq=False)
class Piece:
    """A member. Floors and regions divide the cut `uncut` into cuts that are `whole`. Loads divide those again."""

    cut: Cut
    whole: Cut
    uncut: Cut
    box: Box
    depth: float
    ends: tuple[Joint, Joint]

    @cached_property
    def centre(self) -> Point:
        return (self.box.x0 + self.box.x1) / 2, (self.box.y0 + self.box.y1) / 2

    @cached_property
    def axis(self) -> Point:
        """From its first face to its second. It is square to the cut."""
        if self.cut.kind in ("level", "upright"):
            return (0, 1) if self.cut.kind == "level" else (1, 0)
        x0, y0, x1, y1 = self.box
        return (y0 - y1 if self.cut.kind == "rising" else y1 - y0) / self.depth, (x1 - x0) / self.depth

    @property
    def length(self) -> float:
        """A neck has none."""
        return {"level": self.box.y1 - self.box.y0, "upright": self.box.x1 - self.box.x0}.get(self.cut.kind, 0)


@dataclass(frozen=True, eq=False)
class Division:
    """`unchecked` has the narrowest sections that no member stands for, because another cut crosses them."""

    built: BuiltWall
    lattice: Lattice
    members: dict[str, Piece]
    nodes: dict[Joint, str]
    places: dict[Joint, Point]
    unchecked: list[Cut]

    @cached_property
    def storeys(self) -> tuple[Floats, Floats]:
        """The level of the middle of each, and its height."""
        levels = np.array([0, *(floor.level for floor in self.built.floors)])
        return (levels[1:] + levels[:-1]) / 2, np.diff(levels)

    def joint_at(self, x: float, y: float, among: Iterable[Joint] | None = None) -> Joint:
        return min(self.nodes if among is None else among, key=lambda joint: joint.distance(x, y))

    def whole(self, piece: Piece) -> Piece:
        return (
            piece
            if piece.whole == piece.cut
            else replace(piece, cut=piece.whole, box=self.lattice.box(*piece.whole[1:5]))
        )


def division_of(model: Model) -> Division:
    """The direction of the push only decides between cuts that are exactly alike, so that a mirror image agrees."""
    assert isinstance(model.pushover, WallPushover)
    return _divided(as_built(model), 1 if model.pushover.reach > 0 else -1)


@lru_cache(maxsize=32)
def _divided(built: BuiltWall, direction: int) -> Division:
    wall, lattice = built.drawn, lattice_of(built)
    offered = candidates(lattice, wall.thickness, direction)
    parts, regions = choose(lattice, offered)
    joints = regions.joints()
    links = [(cut, joints[a], joints[b]) for cut in parts for a, b in [regions.ends(cut)] if a != b]
    links = _on_foundation(links, regions, joints, lattice)
    _check_attached(wall, links, joints)
    loaded = {min(joints, key=lambda joint: joint.distance(*point)) for point in built.loaded_points}
    pieces = [_piece(cut, (a, b), parts, lattice) for cut, a, b in _without_idle(links, loaded)]
    levels = [floor.level for floor in wall.floors]
    places = {joint: _place(joint, levels) for piece in pieces for joint in piece.ends}
    namer, size = _Namer(levels, 1e-6 * max(wall.size)), max(wall.size)

    def node_order(joint: Joint) -> tuple[float, ...]:
        return namer.storey(places[joint][1]), *(round(value / size, 6) for value in places[joint])

    def level_of(piece: Piece) -> float:
        """A spandrel goes by the storey under it."""
        return piece.box.y0 if piece.cut.kind == "upright" else piece.centre[1]

    def member_order(piece: Piece) -> tuple[float, ...]:
        return (
            namer.storey(level_of(piece)),
            piece.cut.kind != "level",
            round(piece.centre[0] / size, 6),
            level_of(piece),
        )

    nodes = {j: namer.name("base" if j.grounded else "joint", places[j][1]) for j in sorted(places, key=node_order)}
    if built.footing:
        nodes |= {joint: FOOTING for joint in nodes if joint.grounded}
        places |= {joint: (built.footing.centre, 0.0) for joint in nodes if joint.grounded}
    members = {namer.name(_kind(p.whole, lattice), level_of(p)): p for p in sorted(pieces, key=member_order)}
    taken = {uncut for _, uncut in parts.values()}
    unchecked = [cut for cut in offered if cut.narrowest and cut not in taken]
    return Division(built, lattice, members, nodes, places, unchecked)


def _piece(cut: Cut, ends: tuple[Joint, Joint], parts: Parts, lattice: Lattice) -> Piece:
    box, depth = lattice.box(*cut[1:5]), depth_of(cut, lattice)
    if cut.severs:
        # Its section goes on to the middle of each spandrel beside it.
        beside = [part for part in parts if part.kind == "upright" and part.j0 == cut.j0]
        left = sum(lattice.xs[part.i1] - lattice.xs[part.i0] for part in beside if part.i1 == cut.i0) / 2
        right = sum(lattice.xs[part.i1] - lattice.xs[part.i0] for part in beside if part.i0 == cut.i1) / 2
        box, depth = box._replace(x0=float(box.x0 - left), x1=float(box.x1 + right)), float(depth + left + right)
    return Piece(cut, *parts.get(cut, (cut, cut)), box, depth, ends)


Link = tuple[Cut, Joint, Joint]


def _on_foundation(links: list[Link], regions: Regions, joints: list[Joint], lattice: Lattice) -> list[Link]:
    """A joint that stands partly on a step, and partly on the wall beside it, can lift off that step."""
    footings = defaultdict(list)
    for label, cut in regions.footings():
        footings[joints[label]].append(cut)
    standing = {upper for cut, _, upper in links if cut.kind == "level"}
    for joint, cuts in footings.items():
        joint.grounded = joint.floor is None and joint not in standing
        for cut in () if joint.grounded else cuts:
            joints.append(Joint([lattice.box(*cut[1:5])], grounded=True))
            links = [*links, (cut, joints[-1], joint)]
    return [link for link in links if not (link[1].grounded and link[2].grounded)]


def _check_attached(wall: Wall, links: list[Link], joints: list[Joint]) -> None:
    names = {joint: str(number) for number, joint in enumerate(joints)}
    for part in groups(list(names.values()), [(names[a], names[b]) for *_, a, b in links]):
        if not any(joints[int(name)].grounded for name in part):
            boxes = [box for name in part for box in joints[int(name)].boxes]
            near = openings_near(wall, boxes)
            where = f"beside {listed(wall, near)}" if near else f"at ({min(boxes).x0:g}, {min(boxes).y0:g})"
            path = ("wall", "openings", near[0]) if near else ("wall",)
            raise ModelError([Problem(path, f"the wall {where} is cut off from the foundation.")])
    for number in set(range(len(wall.floors))) - {joint.floor for joint in joints}:
        raise ModelError([Problem(("wall", "floors", number), OUT_OF_REACH)])


def openings_near(wall: Wall, boxes: list[Box]) -> list[int]:
    """The numbers of those that touch any of these boxes."""
    (x0, y0, x1, y1), slack = np.transpose(boxes), 1e-6 * max(wall.size)
    return [
        number
        for number, o in enumerate(wall.openings)
        if np.any(
            (o.x - slack <= x1) & (x0 <= o.x + o.width + slack) & (o.y - slack <= y1) & (y0 <= o.y + o.height + slack)
        )
    ]


def listed(wall: Wall, openings: list[int]) -> str:
    return " and ".join(map(wall.label, openings[:6])) + (f" and {len(openings) - 6} more" if openings[6:] else "")


def _without_idle(links: list[Link], loaded: set[Joint]) -> list[Link]:
    """A parapet or a stub that carries no load does nothing."""
    while True:
        counts = Counter(joint for link in links for joint in link[1:])
        idle = {j for j, count in counts.items() if count == 1 and j.floor is None and not j.grounded} - loaded
        if not idle:
            return links
        links = [link for link in links if not idle & set(link[1:])]


def _place(joint: Joint, levels: list[float]) -> Point:
    """At its floor's level if it has one, midway along it."""
    if joint.floor is not None:
        return (joint.extents[0][0] + joint.extents[-1][1]) / 2, levels[joint.floor]
    x0, y0, x1, y1 = np.transpose(joint.boxes)
    return float(x0.min() + x1.max()) / 2, float(y0.min() if joint.grounded else (y0.min() + y1.max()) / 2)


def _kind(cut: Cut, lattice: Lattice) -> str:
    if cut.kind != "level":
        return "spandrel" if cut.kind == "upright" else "neck"
    beyond = np.s_[cut.i0 : cut.i1, [j for j in (cut.j0 - 1, cut.j1) if 0 <= j < lattice.solid.shape[1]]]
    openings = ~lattice.solid[beyond] & (lattice.drawn_open[beyond] | (lattice.opening_widths[beyond] > 0))
    return "panel" if openings.any() else "pier"


class _Namer:
    """pier_2B is the second pier from the left in the second storey."""

    def __init__(self, levels: list[float], slack: float) -> None:
        self._tops, self._counts = [level + slack for level in levels], Counter[tuple[str, int]]()

    def storey(self, y: float) -> int:
        return bisect_left(self._tops, y) + 1

    def name(self, kind: str, y: float) -> str:
        storey = 0 if kind == "base" else self.storey(y)
        rounds, letter = divmod(self._counts[kind, storey], 26)
        self._counts[kind, storey] += 1
        return f"{kind}_{storey or ''}{ascii_uppercase[letter] * (rounds + 1)}"


def member_boxes(model: Model) -> dict[str, MemberBox]:
    """The piers and spandrels that have a length, for the mesh to cut through."""
    pieces = division_of(model).members
    return {name: MemberBox(piece.box, piece.cut.kind == "level") for name, piece in pieces.items() if piece.length}
