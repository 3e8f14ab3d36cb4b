"""Embeds each bar in the elements that it crosses, with one segment to an element."""

from dataclasses import dataclass

import numpy as np

from scam.arrays import Floats, Indices
from scam.mesh.grid import Grid
from scam.walls.bars import BarLine


@dataclass(frozen=True)
class Segments:
    """By segment: its `line` among the wall's bars, its element, and its two `ends`, with shape (segments, 2, 2).

    `coefficients` lead from the element's eight displacements to the strain along the segment, at its middle.
    `anchored` is the height of the element over which a bar rises from the foundation, and otherwise 0.
    """

    line: Indices
    element: Indices
    ends: Floats
    coefficients: Floats
    anchored: Floats

    @property
    def lengths(self) -> Floats:
        return np.asarray(np.hypot(*(self.ends[:, 1] - self.ends[:, 0]).T))


def embed(bars: list[BarLine], grid: Grid, *, bonded: bool = True) -> Segments:
    """A bar ends where it meets an opening. One that runs along an edge counts. Rods are cut only to be shown."""
    pieces = [_anchored(_cut(bar, grid), bar, bars, grid) if bonded else _cut(bar, grid) for bar in bars]
    line = np.repeat(np.arange(len(bars)), [len(piece) for piece in pieces])
    ends = np.concatenate([*pieces, np.zeros((0, 2, 2))])
    middle, along = ends.mean(axis=1), ends[:, 1] - ends[:, 0]
    along /= np.hypot(*along.T)[:, None]
    element, padded = np.full(len(ends), -1), np.pad(grid.element_at, 1, constant_values=-1)
    for side in (-1, 1):
        x, y = (middle + side * 1e-6 * grid.size * along[:, ::-1] * [-1, 1]).T
        element = np.maximum(element, padded[grid.xs.searchsorted(x), grid.ys.searchsorted(y)])
    solid = element >= 0
    line, element, ends, middle, along = line[solid], element[solid], ends[solid], middle[solid], along[solid]

    sizes = grid.sizes[element]
    xi, eta = ((middle - grid.centres[element]) / sizes).T[:, :, None]
    across, up = np.array([-1, 1, 1, -1]), np.array([-1, -1, 1, 1])
    cos, sin = along.T[:, :, None]
    slope = cos * across * (0.5 + up * eta) / sizes[:, :1] + sin * up * (0.5 + across * xi) / sizes[:, 1:]
    coefficients = np.stack([cos * slope, sin * slope], axis=2).reshape(-1, 8)
    foot = ends[:, :, 1].min(axis=1) - (grid.centres[element, 1] - sizes[:, 1] / 2)
    anchored = grid.grounded[grid.solid][element] & (foot < 1e-6 * grid.size) & (sin[:, 0] != 0)
    return Segments(line, element, ends, coefficients, anchored * sizes[:, 1])


def _anchored(segments: Floats, bar: BarLine, bars: list[BarLine], grid: Grid) -> Floats:
    """A segment ties its whole element together. So one that ends within an element would bridge a crack that the
    bar does not cross. It is left out, unless only cover lies beyond it, or another bar takes over within that element.
    """
    along = np.subtract(bar.end, bar.start) / np.hypot(*np.subtract(bar.end, bar.start))
    kept, small = np.ones(len(segments), bool), 1e-6 * grid.size
    for place, tip, outward in ((0, np.array(bar.start), -along), (-1, np.array(bar.end), along)):
        on_a_line = any(
            np.abs(lines - tip[axis]).min() < small and outward[axis] for axis, lines in enumerate((grid.xs, grid.ys))
        )
        if on_a_line or not len(segments):
            continue
        beyond = _cut(bar._replace(start=tuple(tip), end=tuple(tip + 2 * grid.size * outward)), grid)[0, 1]
        if _is_free(beyond + small * outward, grid):
            continue
        inner = segments[place, 1 + place] + 2 * small * outward
        kept[place] &= any(
            _passes(other, tip + 2 * small * outward, along, small) and not _passes(other, inner, along, small)
            for other in bars
            if other is not bar
        )
    return segments[kept]


def _is_free(point: Floats, grid: Grid) -> bool:
    """Whether it lies in neither the wall nor its foundation."""
    held = np.pad(grid.solid, 1) | np.pad(grid.grounded, ((1, 1), (0, 2)))
    return not held[grid.xs.searchsorted(point[0]), grid.ys.searchsorted(point[1])]


def _passes(bar: BarLine, point: Floats, along: Floats, small: float) -> bool:
    """Whether the bar runs through this point, in this direction."""
    (a, b), (c, d) = (np.array([bar.start, bar.end]) - point) @ np.array([along, [-along[1], along[0]]]).T
    return bool(a * c <= 0 and max(abs(b), abs(d)) < small)


def _cut(bar: BarLine, grid: Grid) -> Floats:
    start, run = np.array(bar.start), np.subtract(bar.end, bar.start)
    crossings = [(lines - start[axis]) / run[axis] for axis, lines in enumerate((grid.xs, grid.ys)) if run[axis]]
    shares = np.unique(np.concatenate([[0, 1], *crossings]).clip(0, 1))
    points = start + shares[:, None] * run
    kept = np.diff(shares) * np.hypot(*run) > 1e-6 * grid.size
    return np.asarray(np.stack([points[:-1], points[1:]], axis=1)[kept])
