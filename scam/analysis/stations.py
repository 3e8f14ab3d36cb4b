"""Where along a member its sections are evaluated, and what length each stands for."""

import math
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from scam._kernel import Law
from scam.model.model import Model
from scam.model.sections import Composite, Rectangle, Section, depth_of
from scam.model.settings import HingeRule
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


def hinge_length(rule: HingeRule, depth: float, height: float) -> float:
    """`height` is the clear span of the straight run of members."""
    if rule == "paulay_priestley":
        return 0.2 * depth + 0.044 * height
    return 0.1 * depth + 0.08 * height if rule == "priestley_calvi_kowalsky" else 0.5 * depth


def depth_and_limit(section: Section, law: Law) -> tuple[float, float]:
    """A section's depth, and the share of the span that a hinge may take by default.

    One with no shape has the depth of the rectangle with its EI / EA, and a limit that keeps its
    elastic range exact.
    """
    if isinstance(section, Rectangle | Composite):
        return depth_of(section), 1 / 2
    return math.sqrt(12 * law.bending_stiffness / law.axial_stiffness), 1 / 6


class Runs(NamedTuple):
    """For each member, the clear span of the straight run that it is a piece of.

    `inner` holds each (member, end) that is neither a joint nor a foundation.
    """

    heights: dict[str, float]
    inner: set[tuple[str, str]]


def straight_runs(model: Model) -> Runs:
    meeting = defaultdict(list)
    for name, member in model.members.items():
        meeting[member.from_].append((name, "from"))
        meeting[member.to].append((name, "to"))
    spans, links, inner = model.spans, [], set()
    for node, ends in meeting.items():
        if len(ends) > 2 or node in model.supports:
            continue
        a, b = spans[ends[0][0]], spans[ends[-1][0]]
        if abs(a.cos * b.sin - a.sin * b.cos) < 1e-6:
            links.append((ends[0][0], ends[-1][0]))
            # Two faces that touch are one place in a member. So is a free tip.
            arms = [spans[name].arms[end == "to"] for name, end in ends] + [(0.0, 0.0)]
            if math.dist(arms[0], arms[1]) <= 1e-9 * a.length:
                inner |= set(ends)
    heights = {name: span.length for name, span in spans.items()}
    for run in groups([name for link in links for name in link], links) if links else ():
        heights.update(dict.fromkeys(run, sum(spans[name].length for name in run)))
    return Runs(heights, inner)
