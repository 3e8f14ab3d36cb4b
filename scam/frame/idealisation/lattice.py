"""The shape of a wall as the frame sees it: what is solid, however it was drawn, with its sleeves filled in."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from scam.arrays import Floats, Indices
from scam.walls.built import BuiltWall
from scam.walls.cells import Box, Cells, components, nearest
from scam.walls.foundation import grounded_cells
from scam.walls.slopes import stepped

Mask = NDArray[np.bool_]
# A sleeve takes at most this share of the wall round it, both ways.
SLEEVE = 0.15
# Of the thickness. A floor or a load that is this near to an edge is taken to be at it.
_NEAR = 0.05
# Points whose clearance is found together.
_BAND = 128


@dataclass(frozen=True)
class Lattice:
    """Cell (i, j) runs from `xs[i]` and `ys[j]` to the next lines. `floors` has the line of each floor.

    There is a line midway up each storey too. Each sleeve has its size, as a share of the largest that it could be.
    `loads` has the anchors of rods too. `zones` has the lines (i0, j0, i1, j1) of each region, and `steps` the corners
    that stand for a sloping edge.
    """

    xs: Floats
    ys: Floats
    solid: Mask
    drawn_open: Mask
    grounded: Mask
    sleeves: dict[Box, float]
    floors: list[int]
    loads: list[tuple[int, int]]
    zones: list[tuple[int, int, int, int]]
    steps: set[tuple[int, int]]

    def box(self, i0: int, j0: int, i1: int, j1: int) -> Box:
        return Box(float(self.xs[i0]), float(self.ys[j0]), float(self.xs[i1]), float(self.ys[j1]))

    @cached_property
    def ground(self) -> Mask:
        """The cells under a step of the foundation."""
        return np.asarray(np.logical_or.accumulate(self.grounded[:, ::-1], axis=1)[:, ::-1] & ~self.grounded)

    @cached_property
    def padded(self) -> Mask:
        """The wall and its foundation, with a row of empty cells all round."""
        return np.pad(self.solid | self.ground, 1)

    @cached_property
    def _voids(self) -> Floats:
        i0, i1, j0, j1 = stacked_runs(~self.solid & ~self.ground).T
        return np.column_stack([self.xs[i0], self.ys[j0], self.xs[i1], self.ys[j1]])

    def clearance(self, points: Floats) -> Floats:
        """From each of these (x, y) to the nearest free edge."""
        x, y = points.T
        found = np.minimum(np.minimum(x, self.xs[-1] - x), self.ys[-1] - y)
        order, (x0, y0, x1, y1) = np.argsort(y), self._voids.T

        def look_among(rows: Indices, voids: Mask) -> None:
            dx = np.maximum(np.maximum(x0[voids] - x[rows, None], x[rows, None] - x1[voids]), 0)
            dy = np.maximum(np.maximum(y0[voids] - y[rows, None], y[rows, None] - y1[voids]), 0)
            found[rows] = np.minimum(found[rows], np.hypot(dx, dy).min(axis=1, initial=np.inf))

        # In level bands. The voids beside a band show how far above and below it a nearer one could be.
        for first in range(0, len(order), _BAND):
            rows = order[first : first + _BAND]
            apart = np.maximum(np.maximum(y0 - y[rows[-1]], y[rows[0]] - y1), 0)
            beside = apart <= apart.min(initial=np.inf)
            look_among(rows, beside)
            look_among(rows, ~beside & (apart < found[rows].max()))
        return np.asarray(found)

    @cached_property
    def opening_widths(self) -> Floats:
        """By cell, the width of the void that it is in. That is 0 where the void is open to one side."""
        return _enclosed_lengths(self.solid, self.xs)

    @cached_property
    def padded_widths(self) -> Floats:
        """The `opening_widths`, with a row of zeros all round."""
        return np.pad(self.opening_widths, 1)

    @cached_property
    def opening_heights(self) -> Floats:
        """The same upward. A door counts twice, since no wall under it shares it."""
        mirrored = np.concatenate([self.solid[:, ::-1], self.solid], axis=1)
        return _enclosed_lengths(mirrored.T, np.append(-self.ys[:0:-1], self.ys)).T[:, len(self.ys) - 1 :]


def runs_of(mask: Mask) -> tuple[Indices, Indices, Indices]:
    """The row j of each run of true values along i, its first i, and the i after its last."""
    rows, places = np.nonzero(np.diff(mask, axis=0, prepend=False, append=False).T)
    return rows[::2], places[::2], places[1::2]


def stacked_runs(mask: Mask) -> Indices:
    """(i0, i1, j0, j1) of each run that repeats from row to row, up to but not including i1 and j1."""
    rows, starts, ends = runs_of(mask)
    rows, starts, ends = np.array([rows, starts, ends])[:, np.lexsort((rows, ends, starts))]
    first = np.ones(len(rows), bool)
    first[1:] = (np.diff(rows) != 1) | (np.diff(starts) != 0) | (np.diff(ends) != 0)
    return np.column_stack([starts[first], ends[first], rows[first], rows[np.roll(first, -1)] + 1])


def _enclosed_lengths(solid: Mask, lines: Floats) -> Floats:
    before = np.maximum.accumulate(np.where(solid, lines[1:, None], -np.inf))
    after = np.minimum.accumulate(np.where(solid, lines[:-1, None], np.inf)[::-1])[::-1]
    return np.where(solid | np.isinf(after - before), 0, after - before)


def lattice_of(built: BuiltWall) -> Lattice:
    levels, near = np.array([0, *(floor.level for floor in built.floors)]), _NEAR * built.drawn.thickness
    cells = _with_rows(built.cells, (levels[1:] + levels[:-1]) / 2)
    solid, sleeves = _filled(cells, float(np.diff(levels).max()))
    edges_x, edges_y = _edges(solid), _edges(solid.T)
    floors = [_line_at(cells.ys, edges_y, floor.level, near) for floor in built.floors]
    edges_y[floors] = True

    def lines_at(x: float, y: float) -> tuple[int, int]:
        return _line_at(cells.xs, edges_x, x, near), _line_at(cells.ys, edges_y, y, near)

    loads = [lines_at(*point) for point in built.loaded_points]
    zones = [(*lines_at(x0, y0), *lines_at(x1, y1)) for (x0, y0, x1, y1), *_ in built.fabric.zones]
    added = set(stepped(built.drawn, None)) - set(built.drawn.corners)
    steps = {(nearest(cells.xs, x), nearest(cells.ys, y)) for x, y in added}
    grounded = grounded_cells(cells._replace(solid=solid), built.drawn)
    return Lattice(cells.xs, cells.ys, solid, cells.opening >= 0, grounded, sleeves, floors, loads, zones, steps)


def _with_rows(cells: Cells, levels: Floats) -> Cells:
    ys = np.union1d(cells.ys, [y for y in levels if np.abs(cells.ys - y).min() > 1e-6 * cells.ys[-1]])
    rows = cells.ys.searchsorted((ys[1:] + ys[:-1]) / 2) - 1
    return Cells(cells.xs, ys, cells.solid[:, rows], cells.opening[:, rows])


def _filled(cells: Cells, storey: float) -> tuple[Mask, dict[Box, float]]:
    solid, sleeves, voids = cells.solid.copy(), {}, components(~cells.solid)
    order = np.argsort(voids, axis=None, kind="stable")
    starts = voids.ravel()[order].searchsorted(np.arange(voids.max() + 2))
    for void, (start, end) in enumerate(pairwise(starts)):
        i, j = np.unravel_index(order[start:end], voids.shape)
        i0, j0, i1, j1 = i.min(), j.min(), i.max() + 1, j.max() + 1
        box = Box(*map(float, (cells.xs[i0], cells.ys[j0], cells.xs[i1], cells.ys[j1])))
        size = (box.y1 - box.y0) / storey / SLEEVE
        if size <= 1 + 1e-6:
            filled = cells.solid | (voids == void)
            width = _reach(filled[:, j0:j1].all(axis=1), cells.xs, i0, i1)
            height = _reach(filled[i0:i1].all(axis=0), cells.ys, j0, j1)
            size = max(size, (box.x1 - box.x0) / width / SLEEVE, (box.y1 - box.y0) / height / SLEEVE)
        if size <= 1 + 1e-6:
            solid[i, j], sleeves[box] = True, size
    return solid, sleeves


def _reach(solid: Mask, lines: Floats, start: int, end: int) -> float:
    """The length of the solid run that holds these cells."""
    gaps = np.flatnonzero(~solid)
    return float(lines[gaps[gaps >= end].min(initial=len(solid))] - lines[gaps[gaps < start].max(initial=-1) + 1])


def _edges(solid: Mask) -> Mask:
    return np.asarray(np.diff(solid, axis=0, prepend=False, append=False).any(axis=1))


def _line_at(lines: Floats, edges: Mask, value: float, near: float) -> int:
    """The first line is the foundation, or the wall's end, and nothing moves there."""
    edge = int(np.flatnonzero(edges)[nearest(lines[edges], value)])
    return edge if edge and abs(lines[edge] - value) <= near else nearest(lines, value)
