"""Packs the links between walls and the floors that they share. shared_floors.pxd gives the equations."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from scam.arrays import Floats, Indices
from scam.model.model import Model

# In the axial stiffness of the members at the link's nodes. A stiffer link would only add rounding.
_STIFFNESS = 300
# The most nodes of a diaphragm that are coupled directly in the stiffness.
SHORT_FLOOR = 12


class Diaphragm(NamedTuple):
    """See diaphragms.pxd."""

    equations: list[int]
    shares: list[float]
    force: float
    least_give: float

    @property
    def is_long(self) -> bool:
        return len(self.equations) > SHORT_FLOOR


class Link(NamedTuple):
    nodes: Diaphragm
    floor: int
    stiffness: float


def links_of(
    model: Model, equations: Indices, pattern: Floats, axial: Mapping[str, float], gives: Mapping[frozenset[str], float]
) -> list[Link]:
    """`equations` and `pattern` are in x, by node. `axial` is a stiffness by member, and `gives` is by diaphragm."""
    index, at_node = {name: place for place, name in enumerate(model.nodes)}, defaultdict[str, float](float)
    for name, member in model.members.items():
        at_node[member.from_] += axial[name]
        at_node[member.to] += axial[name]
    links = []
    for number, floor in enumerate(model.shared_floors or ()):
        for given in floor.values():
            # Tied nodes have one equation.
            shares, total = defaultdict[int, float](float), sum(given.values())
            for node, share in given.items():
                shares[int(equations[index[node]])] += share / total
            force = float(pattern[[index[node] for node in given]].sum())
            nodes = Diaphragm(list(shares), list(shares.values()), force, gives.get(frozenset(given), 0))
            links.append(Link(nodes, number, _STIFFNESS * sum(at_node[node] for node in given)))
    return links


def controlled_floor(model: Model) -> int | None:
    """The shared floor that the control is in. A wall's nodes may move apart, but the floor is the building's."""
    push = model.loading[1]
    for number, floor in enumerate(model.shared_floors or ()):
        if push.dof == "x" and any(push.control in shares for shares in floor.values()):
            return number
    return None
