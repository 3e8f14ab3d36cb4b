"""Warnings about a frame that is not joined as it looks: nodes in one place, members twice, parts on their own."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise

import numpy as np
from numpy.typing import NDArray

from scam.arrays import Indices
from scam.errors import Problem
from scam.model.description import Description
from scam.model.frame import is_rod
from scam.model.geometry import groups
from scam.model.sections import Composite, Rectangle

# A gap under this share of a member's length is a slip of the hand, or rounding.
_TOUCHING = 2e-3
# Of each kind. One slip in a generated frame repeats on every floor.
_MAX_WARNINGS = 5

# x + iy
Places = NDArray[np.complex128]


def connectivity_warnings(model: Description) -> Iterator[Problem]:
    for found in (_stray_nodes(model), _doubled_members(model), _unjoined_parts(model)):
        yield from islice(found, _MAX_WARNINGS)


def _contacts(model: Description) -> Iterator[tuple[str, str, str | None]]:
    """Each (node, member) where the node lies on the member's axis, with the member's own node if that is there too."""
    names, members = list(model.nodes), list(model.members)
    places, points = {name: i for i, name in enumerate(names)}, _complex(model.nodes.values())
    ends = np.array([places[node] for m in model.members.values() for node in (m.from_, m.to)]).reshape(-1, 2)
    faces = points[ends] + _complex(arm for span in model.spans.values() for arm in span.arms).reshape(-1, 2)
    for first in range(0, len(members), batch := 1_000_000 // len(names) + 1):
        rows, nodes = _nodes_near(points, ends[first : first + batch], faces[first : first + batch])
        if not len(rows):
            continue
        rows += first
        start, stop = faces[rows].T
        # Along each clear span from 0 to 1, and across it.
        local = (points[nodes] - start) / (stop - start)
        at_end = np.abs(local - (points[ends[rows].T] - start) / (stop - start)) < _TOUCHING
        near = (np.abs(local.imag) < _TOUCHING) & (local.real > 0) & (local.real < 1) | at_end.any(axis=0)
        for i in np.flatnonzero(near).tolist():
            twin = names[ends[rows[i], at_end[:, i].argmax()]] if at_end[:, i].any() else None
            yield names[nodes[i]], members[rows[i]], twin


def _complex(points: Iterable[tuple[float, float]]) -> Places:
    return np.fromiter(chain.from_iterable(points), float).view(np.complex128)


def _nodes_near(points: Places, ends: Indices, faces: Places) -> tuple[Indices, ...]:
    """Each (member, node) where a node other than its own is in a box round the member."""
    corners, margin = np.hstack([points[ends], faces]), 2 * _TOUCHING * np.abs(faces[:, 1] - faces[:, 0])
    within = np.ones((len(ends), len(points)), bool)
    for at, own in ((points.real.copy(), corners.real), (points.imag.copy(), corners.imag)):
        within &= (at >= (own.min(axis=1) - margin)[:, None]) & (at <= (own.max(axis=1) + margin)[:, None])
    within[np.arange(len(ends))[:, None], ends] = False
    return within.nonzero()


def _members_at_nodes(model: Description) -> dict[str, list[str]]:
    meeting = defaultdict(list)
    for name, member in model.members.items():
        meeting[member.from_].append(name)
        meeting[member.to].append(name)
    return meeting


def _stray_nodes(model: Description) -> Iterator[Problem]:
    told: set[frozenset[str]] = set()
    meeting: dict[str, list[str]] = {}
    for node, name, twin in _contacts(model):
        meeting = meeting or _members_at_nodes(model)
        member, span = model.members[name], model.spans[name]
        if is_rod(member) or all(is_rod(model.members[other]) for other in meeting[node]):
            continue
        neighbours = {end for other in meeting[node] for end in (model.members[other].from_, model.members[other].to)}
        if twin:
            tied = model.tied_to.get(node, node) == model.tied_to.get(twin, twin)
            grounded = all(end in model.supports for end in (node, twin))
            if not (tied or grounded or twin in neighbours or frozenset((node, twin)) in told):
                told.add(frozenset((node, twin)))
                message = f"is in the same place as node '{twin}', but nothing joins the two. Use one node for both."
                yield Problem(("nodes", node), message)
            continue
        spans = [model.spans[other] for other in meeting[node]]
        beside = [
            o for o, s in zip(meeting[node], spans, strict=True) if abs(s.cos * span.sin - s.sin * span.cos) < 0.01
        ]
        if twice := [other for other in beside if _is_same_piece(model, name, other)]:
            if frozenset((name, twice[0])) not in told and node not in model.tied_to:
                told.add(frozenset((name, twice[0])))
                yield Problem(("members", twice[0]), f"overlaps member '{name}', so both count there. Remove one.")
        elif not beside and not {member.from_, member.to} <= neighbours:
            yield Problem(("nodes", node), f"lies on member '{name}', but is not joined to it. Cut the member there.")


def _is_same_piece(model: Description, first: str, second: str) -> bool:
    """Members may act side by side on purpose, as a wall and its tendon do. Two solids cannot share one place."""
    members = [model.members[name] for name in (first, second)]
    if any(map(is_rod, members)):
        return False
    a, b = (model.sections[member.section] for member in members)
    solid = all(isinstance(s, Rectangle | Composite) for s in (a, b)) and all(len(set(m.hinges)) < 2 for m in members)
    return a == b or solid


def _doubled_members(model: Description) -> Iterator[Problem]:
    between: dict[frozenset[object], list[str]] = defaultdict(list)
    counts = Counter(frozenset((member.from_, member.to)) for member in model.members.values())
    if len(counts) == len(model.members):
        return
    for name, member in model.members.items():
        if counts[frozenset((member.from_, member.to))] == 1:
            continue
        # Two members may leave a wide joint from different faces.
        span = model.spans[name]
        across = [round((dy * span.cos - dx * span.sin) / span.length, 2) for dx, dy in span.arms]
        side = 1 if (span.cos, span.sin) > (0, 0) else -1
        others = between[frozenset(zip((member.from_, member.to), (side * a for a in across), strict=True))]
        if twin := next((other for other in others[:20] if _is_same_piece(model, name, other)), None):
            yield Problem(("members", name), f"joins the same nodes as member '{twin}', so both count. Remove one.")
        others.append(name)


def _unjoined_parts(model: Description) -> Iterator[Problem]:
    links = [(member.from_, member.to) for member in model.members.values()] + list(model.tied_to.items())
    links += [(nodes[0], other) for nodes in model.loading[0].diaphragms or () for other in nodes]
    links += [link for floor in model.shared_floors or () for link in pairwise(chain(*floor.values()))]
    control = model.loading[1].control
    for part in groups(list(model.nodes), links):
        if control not in part:
            listed = ", ".join(f"'{name}'" for name in part[:4]) + ", ..." * (len(part) > 4)
            message = (
                f"the part with nodes {listed} is not joined to the part that is pushed at '{control}', so the two do "
                "not share load. Join them with a member or a tie."
            )
            yield Problem(("members",), message)
