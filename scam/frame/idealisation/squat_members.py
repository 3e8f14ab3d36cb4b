"""How far the cracks of a member reach beyond the opening beside it.

These rules also make the short members beside a small opening fail as the wall would without it.
"""

import math

import numpy as np

from scam.frame.idealisation.division import Division, Piece
from scam.frame.idealisation.lattice import SLEEVE

# Of a pier's width. With openings this wide beside it, a pier is on its own.
_APART = 0.5
_SLOPE = math.tan(math.radians(30))


def beyond_faces(piece: Piece, division: Division) -> tuple[float, float]:
    """Where one side of a pier is free for longer than the other, its crack slopes into the joint.

    Dolce (1989) takes the middle of a line that slopes at up to 30 degrees. But a pier in double curvature opens such
    a crack at only one of its ends, and which one depends on the direction. So each end has half of that.
    """
    lattice, (kind, i0, j0, i1, j1) = division.lattice, piece.cut[:5]
    if piece.cut.severs:
        # It stands for the middle half of a storey that has no opening here.
        return (_storey_height(piece, division) / 4,) * 2
    if kind == "upright" and piece.cut == piece.whole != piece.uncut:
        # Each half of a spandrel that was divided at mid-storey has less of its moment, and so needs less of its span.
        whole_depth = float(lattice.ys[piece.uncut.j1] - lattice.ys[piece.uncut.j0])
        return (piece.length / 2 * (piece.depth / whole_depth - 1),) * 2
    if kind == "upright" or (piece.ends[0].grounded and not piece.length):
        return 0, 0
    held, found = lattice.padded[i0 : i1 + 2], []
    for rows, lines in ((held[:, j0::-1], lattice.ys[j0::-1]), (held[:, j1 + 1 :], lattice.ys[j1:])):
        free = [
            abs(float(lines[np.append(side[: len(lines) - 1], True).argmax()] - lines[0])) for side in rows[[0, -1]]
        ]
        widens = min(free) == 0 and rows[1:-1, 0].all()
        found.append(min(max(free), _SLOPE * piece.depth) / 4 * piece.axis[1] ** 2 if widens else 0)
    return found[0], found[1]


def effective_height(piece: Piece, division: Division) -> float:
    """A diagonal crack runs at 45 degrees across the member, however short that is, but not beyond its storey."""
    return max(piece.length, min(piece.depth, _storey_height(piece, division)))


def _storey_height(piece: Piece, division: Division) -> float:
    return float(np.interp(piece.centre[1], *division.storeys))


def clamped_share(piece: Piece, division: Division) -> float:
    """The share of a pier's bars that clamp it against sliding, whatever tension it carries.

    In a whole wall, the tension at the heel presses the toe, and the two slide as one. That still holds beside an
    opening hardly larger than a sleeve. It fades out as the pier grows to three times that height.
    """
    height = division.lattice.ys[piece.uncut.j1] - division.lattice.ys[piece.uncut.j0]
    return float(np.clip(1.5 - height / (2 * SLEEVE * _storey_height(piece, division)), 0, 1))


def least_shear_span(piece: Piece, division: Division, pattern: str) -> float | None:
    """Shear strength rises as M / V falls. So the squat piers beside a small opening would be stronger than the
    whole wall, if they did not take its M / (V L). They lose that as the openings grow."""
    lattice, (i0, j0, i1, j1) = division.lattice, piece.cut[1:5]
    if piece.cut.kind == "upright":
        return None
    widths = lattice.padded_widths
    if j1 > j0 and piece.cut.kind == "level":
        heights = np.diff(lattice.ys[j0 : j1 + 1])
        beside = (widths[i0, j0 + 1 : j1 + 1] + widths[i1 + 1, j0 + 1 : j1 + 1]) @ heights / heights.sum() / 2
    else:
        beside = (widths[i0, [j0, j1 + 1]].max() + widths[i1 + 1, [j0, j1 + 1]].max()) / 2
    share = (1 - beside / (_APART * piece.depth)) * piece.axis[1] ** 2
    levels, weights = division.built.levels, division.built.seismic_weights
    above = levels > piece.centre[1]
    forces = (weights if pattern == "uniform" else weights * levels)[above]
    if not (beside or piece.cut.severs) or share <= 0 or not forces.any():
        return None
    arm = forces @ levels[above] / forces.sum() - levels[~above].max(initial=0)
    return float(f"{share * min(arm / lattice.xs[-1], 1) * piece.depth:.6g}")
