"""Gives each free direction an equation, in an order that keeps the skyline of the stiffness low."""

from collections.abc import Iterable
from itertools import pairwise
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from scam.frame.shared_floors import SHORT_FLOOR
from scam.model.checks.stability import idle_rotations
from scam.model.geometry import groups
from scam.model.model import Model

# Up to this many multiplications for each member, a sweep by rows or columns costs less than a search for an order.
_WORTH_A_SEARCH = 3000


def number_equations(model: Model, ends: NDArray[np.intp]) -> NDArray[np.intp]:
    """The equation of each (node, direction), shape (nodes, 3). `ends` holds each member's two nodes.

    Each shared floor has an equation after those of the nodes, and held directions all get the number after that.
    Tied nodes share their x equation.
    The orders tried depend on where nodes are, never on how they are listed.
    """
    index = {name: number for number, name in enumerate(model.nodes)}
    owner = np.arange(3 * len(index)).reshape(-1, 3)
    for name, leader in model.tied_to.items():
        owner[index[name], 0] = 3 * index[leader]
    held = np.zeros(owner.size, bool)
    for name, support in model.supports.items():
        held[owner[index[name]]] |= [how == "fixed" for how in support.restraints]
    if any(member.hinges for member in model.members.values()):
        held[[owner[index[name], 2] for name in idle_rotations(model)]] = True

    x, y = np.array(list(model.nodes.values())).T
    by_rows = np.lexsort((x, y))
    orders = [by_rows, np.lexsort((y, x))]
    if model.shared_floors:
        wall = _wall_numbers(model)
        orders = [np.lexsort((x, y, wall)), np.lexsort((y, x, wall))]
    floors = [[index[name] for name in nodes] for nodes in _floors(model)]
    long = [nodes for nodes in floors if len(nodes) > SHORT_FLOOR and not model.shared_floors]
    pairs = [(nodes[0], other) for nodes in floors if nodes not in long for other in nodes[1:]]
    links = np.concatenate([ends, np.array(pairs, np.intp).reshape(-1, 2)])

    def tried(order: NDArray[np.intp]) -> tuple[int, NDArray[np.intp]]:
        equations = _in_order(order, owner, held)
        return skyline_work(equations, links, [equations[nodes, 0] for nodes in long]), equations

    work, best = min(map(tried, orders), key=itemgetter(0))
    if work > _WORTH_A_SEARCH * len(ends) and not model.shared_floors:
        work, best = min((work, best), tried(_cuthill_mckee(by_rows, ends)), key=itemgetter(0))
    return np.where(held[owner], best + len(model.shared_floors or ()), best)


def held_equation(model: Model, equations: NDArray[np.intp]) -> int:
    """The number that held directions share. A frame on springs alone has none, and must not take its last for it."""
    if any("fixed" in support.restraints for support in model.supports.values()) or idle_rotations(model):
        return int(equations.max())
    return int(equations.max()) + 1 + len(model.shared_floors or ())


def _floors(model: Model) -> list[tuple[str, ...]]:
    """The nodes that a diaphragm or a link couples in the stiffness."""
    linked = [tuple(shares) for floor in model.shared_floors or () for shares in floor.values()]
    return [*(model.loading[0].diaphragms or ()), *linked]


def _wall_numbers(model: Model) -> list[int]:
    """By node, the part of the frame that only shared floors join to the others."""
    links = [(member.from_, member.to) for member in model.members.values()] + list(model.tied_to.items())
    links += [link for nodes in _floors(model) for link in pairwise(nodes)]
    parts = sorted(groups(list(model.nodes), links), key=lambda part: min(model.nodes[name] for name in part))
    numbers = {name: number for number, part in enumerate(parts) for name in part}
    return [numbers[name] for name in model.nodes]


def _in_order(order: NDArray[np.intp], owner: NDArray[np.intp], held: NDArray[np.bool_]) -> NDArray[np.intp]:
    """The equation of tied nodes goes with the last of them. Only its own row is then long."""
    place = np.empty(owner.shape, np.intp)
    place[order] = np.arange(owner.size).reshape(-1, 3)
    last = np.full(owner.size, -1)
    np.maximum.at(last, owner.ravel(), place.ravel())
    free = np.flatnonzero((last >= 0) & ~held)
    equations = np.full(owner.size, len(free))
    equations[free[np.argsort(last[free])]] = np.arange(len(free))
    return equations[owner]


def _cuthill_mckee(start: NDArray[np.intp], ends: NDArray[np.intp]) -> NDArray[np.intp]:
    import networkx as nx

    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(range(len(start)))
    graph.add_edges_from(sorted(map(tuple, np.sort(np.argsort(start)[ends]).tolist())))
    return start[list(nx.utils.reverse_cuthill_mckee_ordering(graph))]


def skyline_work(equations: NDArray[np.intp], ends: NDArray[np.intp], floors: Iterable[NDArray[np.intp]] = ()) -> int:
    """The multiplications in one factorisation: for each pivot, the square of the number of rows that reach it.

    `floors` are the equations of long diaphragms. Each adds two rows, which reach from its first to its last.
    """
    firsts = _first_columns(equations, ends)
    front = np.cumsum(np.bincount(firsts, minlength=len(firsts)) - 1)
    for floor in floors:
        front[floor.min() : floor.max() + 1] += 2
    return int((front**2).sum())


def skyline_size(equations: NDArray[np.intp], ends: NDArray[np.intp]) -> int:
    """The entries that are stored."""
    firsts = _first_columns(equations, ends)
    return int((2 * (np.arange(len(firsts)) - firsts) + 1).sum())


def _first_columns(equations: NDArray[np.intp], ends: NDArray[np.intp]) -> NDArray[np.intp]:
    count = int(equations.max())
    linked = equations[ends].reshape(-1, 6)
    firsts = np.arange(count + 1)
    np.minimum.at(firsts, linked.ravel(), linked.min(axis=1).repeat(6))
    return firsts[:count]
