"""Packs a model into the arrays that the kernel reads."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain
from typing import TypeVar

import numpy as np

from scam.arrays import Floats, Indices
from scam.errors import ModelError
from scam.frame.members import Layout, Members
from scam.frame.numbering import held_equation, number_equations, skyline_size
from scam.frame.shared_floors import Diaphragm, Link, controlled_floor, links_of
from scam.limits import MAX_NUMBERS
from scam.model.frame import DIRECTIONS, Loads, NodeLoad, SpanLoad, is_rod, member_loads, section_names
from scam.model.geometry import Span, geometric_transform_of, transform_of
from scam.model.model import Model

# Of a floor's height. While the frame is elastic its nodes move apart by far less, and keep their shares of force.
_LEAST_GIVE = 5e-4
T = TypeVar("T")


@dataclass(frozen=True)
class Nodes:
    """Shape (nodes, 3). A direction is a place in such an array, flattened."""

    equations: Indices
    supports: Indices  # the direction that reports a held direction's reaction, or -1
    gravity: Floats
    pattern: Floats
    springs: Floats
    member_directions: Indices  # (members, 6)


@dataclass(frozen=True)
class Packed:
    nodes: Nodes
    diaphragms: list[Diaphragm]
    links: list[Link]
    floor_count: int  # of shared floors, which have the last equations
    # By member:
    layouts: list[Layout]
    equations: Indices  # 6
    transforms: list[tuple[tuple[float, ...], ...]]  # 3 by 6
    lengths: list[float]
    hinges: list[tuple[bool, bool]]
    geometric: list[tuple[float, ...]]  # Member.transverse and Member.arms; empty without P-delta
    shapes: list[tuple[float, ...]]  # Member.shape; empty without large displacements
    upright: list[bool]
    squash_lengths: list[float]  # Member.squash_length
    # By equation, with one more for the held directions:
    gravity: Floats
    pattern: Floats
    springs: Floats
    leaning: Floats  # the geometric stiffness of the point loads that the rigid arms carry
    length_scales: Floats
    # See Frame.
    control: int
    span: float
    control_stiffness: float
    gravity_scale: float
    pattern_scale: float
    is_cyclic: bool


@dataclass(frozen=True)
class _Request:
    """A model cannot change, and no other can take its `identity` while this holds it."""

    identity: int
    model: Model = field(compare=False)


def pack(model: Model) -> Packed:
    """An assessment needs the same frame for its push, its modes and its stiffness, so the last few are kept."""
    return _packed(_Request(id(model), model))


@lru_cache(maxsize=8)
def _packed(request: _Request) -> Packed:
    model = request.model
    loads, pushover = model.loading
    if model.options.element == "scam1991" and model.materials:
        from scam.frame.sections.reduction import reduce_sections

        model = reduce_sections(model)
    index = {name: number for number, name in enumerate(model.nodes)}
    members, spans = model.members, model.spans
    ends = np.array([index[node] for member in members.values() for node in (member.from_, member.to)]).reshape(-1, 2)
    nodes = _nodes(model, loads, index, ends)
    builder = Members(model)
    layouts, laws = builder.layouts(), builder.laws

    _limit_memory(layouts, nodes.equations, ends)
    lengths = [span.length for span in spans.values()]
    typical = sum(lengths) / len(lengths)
    floor_count, links = len(model.shared_floors or ()), list[Link]()
    count = held_equation(model, nodes.equations) + 1
    length_scales = np.ones(count)
    length_scales[nodes.equations[:, 2]] = typical
    control = int(nodes.equations[index[pushover.control], DIRECTIONS.index(pushover.dof)])
    if floor_count:
        axial = {
            name: laws[m.section].axial_stiffness / max(spans[name].length, typical) for name, m in members.items()
        }
        gives = {frozenset(names): _least_give(model, names, typical) for names in loads.diaphragms or ()}
        links = links_of(model, nodes.equations[:, 0], nodes.pattern[:, 0], axial, gives)
        if (floor := controlled_floor(model)) is not None:
            control = count - 1 - floor_count + floor
    gravity, pattern, springs = (
        np.bincount(nodes.equations.ravel(), values.ravel(), count).astype(float)
        for values in (nodes.gravity, nodes.pattern, nodes.springs)
    )
    # A rod has no stiffness in bending to speak of.
    framing = {name for member in model.unlike.values() if not is_rod(member) for name in section_names(member)} or laws
    softest = min(min(laws[name].axial_stiffness, 12 * laws[name].bending_stiffness / typical**2) for name in framing)
    large = model.options.large_displacements

    def by_member(find: Callable[[str], T]) -> list[T]:
        found = {name: find(name) for name in model.unlike}
        return [found[first] for first in model.alike.values()]

    def squash_length(name: str) -> float:
        if abs(spans[name].sin) <= 0.5 or model.sections[members[name].section].type in ("elastic", "table"):
            return 0
        return spans[name].length + max(sum(builder.hinges.shifts(name) or ()), 0)

    return Packed(
        nodes=nodes,
        diaphragms=_diaphragms(model, nodes, index, typical),
        links=links,
        floor_count=floor_count,
        layouts=layouts,
        equations=nodes.equations[ends],
        transforms=by_member(lambda name: transform_of(spans[name])),
        lengths=lengths,
        hinges=by_member(lambda name: ("from" in members[name].hinges, "to" in members[name].hinges)),
        geometric=by_member(lambda name: geometric_transform_of(spans[name]))
        if model.options.p_delta and not large
        else [],
        shapes=[(s.length * s.cos, s.length * s.sin, *s.arms[0], *s.arms[1]) for s in spans.values()] if large else [],
        upright=[abs(span.sin) > 0.7 for span in spans.values()],
        squash_lengths=by_member(squash_length),
        gravity=gravity,
        pattern=pattern,
        springs=springs,
        leaning=_leaning(model, nodes.equations, index, count) * bool(model.options.p_delta or large),
        length_scales=length_scales,
        control=control,
        span=typical,
        control_stiffness=softest / typical * length_scales[control] ** 2,
        gravity_scale=float(np.abs(gravity / length_scales)[:-1].max()),
        pattern_scale=float(np.abs(pattern / length_scales)[:-1].max()),
        is_cyclic=model.is_cyclic,
    )


def _leaning(model: Model, equations: Indices, index: dict[str, int], count: int) -> Floats:
    """A point load is passed to the nodes, but it moves with the faces."""
    found = np.zeros(count)
    for name, point in member_loads(model.loading[0]):
        member, span = model.members[name], model.spans[name]
        shares = 1 - point.at / span.length, point.at / span.length
        for node, (x, y), share in zip((member.from_, member.to), span.arms, shares, strict=True):
            found[equations[index[node], 2]] += share * (x * point.fx + y * point.fy)
    return found


def _least_give(model: Model, names: tuple[str, ...], span: float) -> float:
    height = max(model.nodes[name][1] for name in names) - min(y for _, y in model.nodes.values())
    return _LEAST_GIVE * (height or span)


def _diaphragms(model: Model, nodes: Nodes, index: dict[str, int], span: float) -> list[Diaphragm]:
    # A link to a shared floor does the work of the diaphragm that has the same nodes.
    linked = {frozenset(shares) for floor in model.shared_floors or () for shares in floor.values()}
    found, listed = [], [names for names in model.loading[0].diaphragms or () if frozenset(names) not in linked]
    for names in listed if listed and model.options.element != "scam1991" else ():
        places = np.array([index[name] for name in names])
        # A force that acts against the others stays where it is.
        places = places[nodes.pattern[places, 0] * nodes.pattern[places, 0].sum() > 0]
        if len(places) > 1:
            forces, give = nodes.pattern[places, 0], _least_give(model, names, span)
            found.append(
                Diaphragm(nodes.equations[places, 0].tolist(), (forces / forces.sum()).tolist(), forces.sum(), give)
            )
    return found


def _limit_memory(layouts: list[Layout], equations: Indices, ends: Indices) -> None:
    uses = Counter(chain.from_iterable(layout.laws for layout in layouts))
    history = sum(count * (2 * law.history_size + law.committed_only_size) for law, count in uses.items())
    if history > MAX_NUMBERS:
        raise ModelError(
            f"the sections need {history:,} numbers, and the limit is {MAX_NUMBERS:,}: use fewer layers or bars."
        )
    if (matrix := skyline_size(equations, ends)) > MAX_NUMBERS:
        raise ModelError(
            f"the stiffness needs {matrix:,} numbers, and the limit is {MAX_NUMBERS:,}: join fewer members at a node."
        )


def _nodes(model: Model, loads: Loads, index: dict[str, int], ends: Indices) -> Nodes:
    def by_node(forces: dict[str, NodeLoad]) -> Floats:
        values = np.zeros((len(index), 3))
        if forces:
            values[[index[name] for name in forces]] = [(force.fx, force.fy, force.moment) for force in forces.values()]
        return values

    gravity = by_node(loads.gravity)
    for name, load in loads.distributed.items():
        member = model.members[name]
        gravity[[index[member.from_], index[member.to]]] += _carried_to_nodes(load, model.spans[name])
    for name, point in member_loads(loads):
        member, span = model.members[name], model.spans[name]
        shares = 1 - point.at / span.length, point.at / span.length
        for node, (x, y), share in zip((member.from_, member.to), span.arms, shares, strict=True):
            gravity[index[node]] += np.multiply(share, [point.fx, point.fy, x * point.fy - y * point.fx])

    springs, supports = np.zeros((len(index), 3)), np.full((len(index), 3), -1)
    for name, support in model.supports.items():
        for direction, how in enumerate(support.restraints):
            if how == "fixed":
                supports[index[name], direction] = 3 * index[name] + direction
            elif isinstance(how, float):
                springs[index[name], direction] = how
    # A floor that is tied to a support hands its x force to that support.
    anchors = {leader: supports[index[n], 0] for n, leader in model.tied_to.items() if supports[index[n], 0] >= 0}
    for name, leader in model.tied_to.items():
        if supports[index[name], 0] < 0:
            supports[index[name], 0] = anchors.get(leader, -1)
    directions = (3 * ends[:, :, None] + np.arange(3)).reshape(-1, 6)
    return Nodes(number_equations(model, ends), supports, gravity, by_node(loads.lateral), springs, directions)


def _carried_to_nodes(load: SpanLoad, span: Span) -> list[tuple[float, float, float]]:
    """Half the clear span's load at each face, and each rigid arm's own at its middle."""
    forces = []
    for sign, (x, y) in zip((1, -1), span.arms, strict=True):
        rigid = sign * (x * span.cos + y * span.sin)
        length = span.length / 2 + rigid
        forces.append((load.wx * length, load.wy * length, (x * load.wy - y * load.wx) * (span.length + rigid) / 2))
    return forces
