"""Two-line idealisations of a capacity curve. All values are magnitudes."""

from dataclasses import dataclass

import numpy as np

from scam.analysis.packing import Floats

# The wall is used up when it has lost this share of its peak for good.
ULTIMATE_LOSS = 0.2


@dataclass(frozen=True)
class Bilinear:
    """The first line ends at yield. `ultimate_reached` is false if the push ended before the strength fell."""

    yield_shear: float
    yield_displacement: float
    ultimate_displacement: float
    ultimate_reached: bool

    @property
    def stiffness(self) -> float:
        return self.yield_shear / self.yield_displacement

    @property
    def ductility(self) -> float:
        return self.ultimate_displacement / self.yield_displacement


def energy(x: Floats, shear: Floats, end: float) -> float:
    """The area under the curve up to `end`."""
    points = np.append(x[x < end], end)
    heights = np.interp(points, x, shear)
    return float(np.diff(points) @ (heights[1:] + heights[:-1]) / 2)


def first_reach(x: Floats, shear: Floats, level: float) -> float:
    step = max(int(np.argmax(shear >= level)), 1)
    return float(np.interp(level, shear[step - 1 : step + 1], x[step - 1 : step + 1]))


def bilinear(x: Floats, shear: Floats, end: float | None = None, *, collapsed: bool = False) -> Bilinear:
    """ASCE 41-17, 7.4.3.2.4: a secant at 0.6 Vy, then a line to the curve at its peak or at `end` if that is
    sooner, with equal areas, and Vy no more than the peak."""
    from scipy.optimize import brentq

    peak = float(shear.max())
    last = int(np.flatnonzero(shear >= (1 - ULTIMATE_LOSS) * peak)[-1])
    reached = last < len(x) - 1
    ultimate = np.interp((1 - ULTIMATE_LOSS) * peak, shear[[last + 1, last]], x[[last + 1, last]]) if reached else x[-1]
    end = min(first_reach(x, shear, peak * (1 - 1e-7)), end or np.inf)
    top, area = float(np.interp(end, x, shear)), energy(x, shear, end)

    def yields_at(force: float) -> float:
        return min(first_reach(x, shear, 0.6 * force) / 0.6, end)

    def excess(force: float) -> float:
        return (force * end + top * (end - yields_at(force))) / 2 - area

    highest = float(shear[x <= end].max(initial=top))
    force = (
        highest
        if excess(highest) <= 1e-9 * area or excess(1e-3 * highest) >= 0
        else brentq(excess, 1e-3 * highest, highest)
    )
    return Bilinear(force, yields_at(force), float(ultimate), reached or collapsed)
