"""Packs a model into the arrays that the kernel reads."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from scam._kernel import Law, Specimen
from scam.analysis.numbering import number_equations
from scam.analysis.stations import Rule, hinge_lengths, hinged_rule, lobatto
from scam.model.frame import DIRECTIONS, Loads, NodeLoad, SpanLoad
from scam.model.geometry import Span, transform_of
from scam.model.model import Model
from scam.sections.laws import Laws
from scam.sections.reduction import reduce_sections

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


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
    # By member:
    sections: list[Law]
    equations: Indices  # 6
    transforms: list[tuple[tuple[float, ...], ...]]  # 3 by 6
    lengths: list[float]
    hinges: list[tuple[bool, bool]]
    omitted: list[tuple[float, ...]]  # Member.sway and Member.sag
    station_starts: list[int]
    # By station: position, length, and the span load's N, M and V, then its centre.
    stations: list[tuple[float, ...]]
    # By equation, with one more for the held directions:
    gravity: Floats
    pattern: Floats
    springs: Floats
    arms: Floats
    # See Frame.
    control: int
    span: float
    hold: float
    gravity_scale: float
    pattern_scale: float


def pack(model: Model) -> Packed:
    loads, pushover = model.loading
    original = model.options.element == "scam1991"
    if original and model.materials:
        model = reduce_sections(model)
    index = {name: number for number, name in enumerate(model.nodes)}
    members, spans = model.members, model.spans
    ends = np.array([(index[member.from_], index[member.to]) for member in members.values()])
    nodes = _nodes(model, loads, index, ends)
    builder = Laws(model)
    laws = {name: builder.section(name) for name in dict.fromkeys(m.section for m in members.values())}

    integration = model.options.integration
    hinges = {} if integration or original else hinge_lengths(model, laws)
    stations: list[tuple[float, ...]] = []
    starts, omitted = [0], []
    for name, member in members.items():
        span, load = spans[name], loads.distributed.get(name)
        along, across = local_load(load, span) if load else (0.0, 0.0)
        rule = lobatto(integration.points) if integration else ()
        if original:
            # Curvature is linear between the faces (B.4.2): two triangles, with their centroids at the thirds.
            stations += [(at, span.length / 2, 0, 0, 0, (1 + at) / 3) for at in (0, 1)]
        else:
            rule = rule or hinged_rule(hinges[name] / span.length, across != 0)
            stations += _stations(rule, span.length, along, across)
        starts.append(len(stations))
        omitted.append(_omitted(rule, span.length, laws[member.section], along, across))

    lengths = [span.length for span in spans.values()]
    typical = sum(lengths) / len(lengths)
    count = int(nodes.equations.max()) + 1
    arms = np.ones(count)
    arms[nodes.equations[:, 2]] = typical
    control = int(nodes.equations[index[pushover.control], DIRECTIONS.index(pushover.dof)])
    gravity, pattern, springs = (
        np.bincount(nodes.equations.ravel(), values.ravel(), count).astype(float)
        for values in (nodes.gravity, nodes.pattern, nodes.springs)
    )
    softest = min(min(law.axial_stiffness, 12 * law.bending_stiffness / typical**2) for law in laws.values())
    return Packed(
        nodes=nodes,
        sections=[laws[member.section] for member in members.values()],
        equations=nodes.equations[ends],
        transforms=[transform_of(span) for span in spans.values()],
        lengths=lengths,
        hinges=[("from" in member.hinges, "to" in member.hinges) for member in members.values()],
        omitted=omitted,
        station_starts=starts,
        stations=stations,
        gravity=gravity,
        pattern=pattern,
        springs=springs,
        arms=arms,
        control=control,
        span=typical,
        hold=softest / typical * arms[control] ** 2,
        gravity_scale=float(np.abs(gravity / arms)[:-1].max()),
        pattern_scale=float(np.abs(pattern / arms)[:-1].max()),
    )


def _nodes(model: Model, loads: Loads, index: dict[str, int], ends: Indices) -> Nodes:
    def by_node(forces: dict[str, NodeLoad]) -> Floats:
        values = np.zeros((len(index), 3))
        for name, force in forces.items():
            values[index[name]] = force.fx, force.fy, force.moment
        return values

    gravity = by_node(loads.gravity)
    for name, load in loads.distributed.items():
        member = model.members[name]
        gravity[[index[member.from_], index[member.to]]] += _carried_to_nodes(load, model.spans[name])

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


def local_load(load: SpanLoad, span: Span) -> tuple[float, float]:
    return load.wx * span.cos + load.wy * span.sin, load.wy * span.cos - load.wx * span.sin


def _carried_to_nodes(load: SpanLoad, span: Span) -> list[tuple[float, float, float]]:
    """Half the clear span's load at each face, and each rigid arm's own at its middle."""
    forces = []
    for sign, (x, y) in zip((1, -1), span.arms, strict=True):
        rigid = sign * (x * span.cos + y * span.sin)
        length = span.length / 2 + rigid
        forces.append((load.wx * length, load.wy * length, (x * load.wy - y * load.wx) * (span.length + rigid) / 2))
    return forces


def _stations(rule: Rule, length: float, along: float, across: float) -> list[tuple[float, ...]]:
    along, across = along * length, across * length
    return [
        (at, weight * length, along * (0.5 - at), across * length * at * (at - 1) / 2, across * (at - 0.5), at)
        for at, weight in rule
    ]


def _omitted(rule: Rule, length: float, law: Law, along: float, across: float) -> tuple[float, ...]:
    """Makes the initial stiffness exact when long hinges overweight the faces.

    A symmetric rule errs on a cubic only through its second moment, so one number gives every term.
    """
    excess = rule[0][1] / 2 - 1 / 12 if len(rule) == 3 else 0
    if excess < 1e-12:
        return 0.0, 0.0, 0.0, 0.0
    bending = excess * length**3 / law.bending_stiffness
    if not (along or across):
        return -bending, 0.0, 0.0, 0.0
    specimen = Specimen(law)
    specimen.deform(0, 0)
    tangent = specimen.tangent
    centroid = -tangent[0, 1] / tangent[0, 0] if tangent[0, 0] else 0.0
    shift, sag = bending * centroid * along / length, -bending * across / 4
    return -bending, 2 * sag * centroid, sag - shift, sag + shift
