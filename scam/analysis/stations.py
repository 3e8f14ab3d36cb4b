"""Where along a member its sections are evaluated, and what length each stands for."""

import math
from collections import defaultdict
from functools import lru_cache

import numpy as np

from scam._kernel import Law
from scam.model.model import Model
from scam.model.sections import Composite, Rectangle, depth_of
from scam.model.stability import groups

# (position, weight), both as shares of the clear span.
Rule = tuple[tuple[float, float], ...]


@lru_cache
def lobatto(count: int) -> Rule:
    legendre = np.polynomial.Legendre.basis(count - 1)
    points = np.concatenate([[-1], np.sort(legendre.deriv().roots().real), [1]])
    weights = 1 / (count * (count - 1) * legendre(points) ** 2)
    return tuple(zip(((points + 1) / 2).tolist(), weights.tolist(), strict=True))


def hinged_rule(hinge: float, loaded: bool) -> Rule:
    """A station at each face that stands for the `hinge` share of the span, and up to three between.

    Up to a sixth, the inner stations are placed so that an elastic member is integrated exactly.
    A `loaded` span always has one at its middle, where it may hinge.
    """
    hinge = min(hinge, 0.499)
    inner = 1 - 2 * hinge
    spread = 1 / 12 - hinge / 2  # what the inner stations must add to the second moment
    if spread < 1e-12:
        middle: Rule = ((0.5, inner),)
    elif loaded:
        reach = math.sqrt(spread / (2 * inner / 3))
        middle = ((0.5 - reach, inner / 3), (0.5, inner / 3), (0.5 + reach, inner / 3))
    else:
        reach = math.sqrt(spread / inner)
        middle = ((0.5 - reach, inner / 2), (0.5 + reach, inner / 2))
    return ((0.0, hinge), *middle, (1.0, hinge))


def hinge_lengths(model: Model, laws: dict[str, Law]) -> dict[str, float]:
    """Each member's own, or 0.2 depth + 0.044 height (Paulay and Priestley, 1993).

    A section with no shape has the depth of the rectangle with its EI / EA, and a hinge of at most
    a sixth of the span, so that its elastic range is exact.
    """
    depths, limits = {}, {}
    for name, law in laws.items():
        section = model.sections[name]
        if isinstance(section, Rectangle | Composite):
            depths[name], limits[name] = depth_of(section), 1 / 2
        else:
            depths[name], limits[name] = math.sqrt(12 * law.bending_stiffness / law.axial_stiffness), 1 / 6
    heights = _heights(model)
    return {
        name: member.hinge_length
        or min(
            0.2 * depths[member.section] + 0.044 * heights[name],
            limits[member.section] * model.spans[name].length,
        )
        for name, member in model.members.items()
    }


def _heights(model: Model) -> dict[str, float]:
    """The clear span of each member, or of the straight run that it is a piece of."""
    meeting = defaultdict(list)
    for name, member in model.members.items():
        meeting[member.from_].append(name)
        meeting[member.to].append(name)
    spans, links = model.spans, []
    for node, names in meeting.items():
        if len(names) == 2 and node not in model.supports:
            a, b = spans[names[0]], spans[names[1]]
            if abs(a.cos * b.sin - a.sin * b.cos) < 1e-6:
                links.append((names[0], names[1]))
    heights = {name: span.length for name, span in spans.items()}
    for run in groups([name for link in links for name in link], links) if links else ():
        heights.update(dict.fromkeys(run, sum(spans[name].length for name in run)))
    return heights
