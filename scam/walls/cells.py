"""Cuts a wall into rectangular cells, each wholly solid or wholly void."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from scam.arrays import Floats
from scam.model.geometry import groups
from scam.model.outlines import Point, edges
from scam.model.wall import Wall
from scam.model.wall_parts import Opening, Region
from scam.walls.slopes import stepped

Corners = list[tuple[float, float]]


class Box(NamedTuple):
    """A rectangle in the plane of a wall.

    Attributes
    ----------
    x0
        Its left edge.
    y0
        Its lower edge.
    x1
        Its right edge.
    y1
        Its upper edge.
    """

    x0: float
    y0: float
    x1: float
    y1: float

    @property
    def corners(self) -> Corners:
        """The x and y of each corner, anticlockwise from the lower left."""
        return [(self.x0, self.y0), (self.x1, self.y0), (self.x1, self.y1), (self.x0, self.y1)]


class Cells(NamedTuple):
    """Cell (i, j) runs from `xs[i]` and `ys[j]` to the next lines. `opening` numbers the openings, and is else -1."""

    xs: NDArray[np.float64]
    ys: NDArray[np.float64]
    solid: NDArray[np.bool_]
    opening: NDArray[np.int64]

    def solid_on(self, xs: Floats, ys: Floats) -> NDArray[np.bool_]:
        """By cell between these other lines, whether its centre is solid."""
        i, j = (own.searchsorted((new[1:] + new[:-1]) / 2) - 1 for own, new in ((self.xs, xs), (self.ys, ys)))
        return self.solid[np.ix_(i, j)]


def box_of(part: Opening | Region) -> Box:
    return Box(part.x, part.y, part.x + part.width, part.y + part.height)


def cells_of(wall: Wall, slots: Sequence[Box] = (), points: Sequence[Point] = (), step: float | None = None) -> Cells:
    """With a line through every edge, floor, region and concentrated load, and through these `points`.

    The `slots` are numbered as openings after the wall's own. `step` is the size of the steps of a sloping edge.
    """
    corners, voids = stepped(wall, step), [*map(box_of, wall.openings), *slots]
    marks = [*corners, *points, *((load.x, load.y) for load in wall.loads), *((0, f.level) for f in wall.floors)]
    marks += [corner for box in (*voids, *map(box_of, wall.regions or ())) for corner in (box[:2], box[2:])]
    xs, ys = (distinct(np.clip(values, 0, None), 1e-6 * max(wall.size)) for values in np.transpose(marks))
    x, y = (xs[1:] + xs[:-1]) / 2, (ys[1:] + ys[:-1]) / 2
    inside = np.zeros((len(x), len(y)), bool)
    for (x0, y0), (_, y1) in edges(corners):
        if y0 != y1:
            inside[: x.searchsorted(x0), slice(*y.searchsorted(sorted((y0, y1))))] ^= True
    opening = np.full(inside.shape, -1)
    for number, (x0, y0, x1, y1) in enumerate(voids):
        opening[nearest(xs, x0) : nearest(xs, x1), nearest(ys, y0) : nearest(ys, y1)] = number
    return Cells(xs, ys, inside & (opening < 0), np.where(inside, opening, -1))


def overlaps(lines: Floats, others: Floats) -> Floats:
    """The length that each interval between the `lines` shares with each between the `others`."""
    return np.asarray((np.minimum(lines[1:, None], others[1:]) - np.maximum(lines[:-1, None], others[:-1])).clip(0))


def distinct(values: ArrayLike, slack: float) -> NDArray[np.float64]:
    ordered = np.unique(values)
    return ordered[np.diff(ordered, prepend=-np.inf) > slack]


def nearest(lines: NDArray[np.float64], value: float) -> int:
    return int(np.abs(lines - value).argmin())


def components(mask: NDArray[np.bool_]) -> NDArray[np.intp]:
    """Numbers the groups of true cells that share edges, from 0. The others get -1."""
    # Each run along a row is one vertex of the graph, so that it stays small.
    starts = np.diff(mask, axis=0, prepend=False) & mask
    runs, count = starts.T.cumsum().reshape(mask.T.shape).T - 1, int(starts.sum())
    touching = mask[:, 1:] & mask[:, :-1] & (starts[:, 1:] | starts[:, :-1])
    links = zip(runs[:, 1:][touching].tolist(), runs[:, :-1][touching].tolist(), strict=True)
    labels = np.full(count + 1, -1)
    for number, group in enumerate(groups(range(count), links)):
        labels[group] = number
    return labels[np.where(mask, runs, count)]
