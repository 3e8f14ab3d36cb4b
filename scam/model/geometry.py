"""Where a member's clear span lies, and which nodes are joined."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from scam.model.frame import Member

Point = tuple[float, float]
T = TypeVar("T")


class Span(NamedTuple):
    """`arms` lead from each node to its face. (cos, sin) points from the first face to the second."""

    arms: tuple[Point, Point]
    length: float
    cos: float
    sin: float


def span_of(member: Member, nodes: Mapping[str, Point]) -> Span:
    """The length is not positive if the rigid ends meet or cross."""
    (x0, y0), (x1, y1) = nodes[member.from_], nodes[member.to]
    dx, dy = x1 - x0, y1 - y0
    if member.offsets:
        (ax, ay), (bx, by) = member.offsets
        run, rise = dx + bx - ax, dy + by - ay
        length = math.hypot(run, rise)
        # Arms in line with the nodes can cross. Others may lead anywhere, as from the middle of a wide joint.
        crossed = run * dx + rise * dy < 0 and abs(run * dy - rise * dx) < 1e-9 * length * math.hypot(dx, dy)
        if length == 0 or crossed:
            return Span(member.offsets, -length, 1, 0)
        return Span(member.offsets, length, run / length, rise / length)
    length = math.hypot(dx, dy)
    cos, sin = (dx / length, dy / length) if length else (1, 0)
    a, b = member.rigid_ends or (0, 0)
    return Span(((a * cos, a * sin), (-b * cos, -b * sin)), length - a - b, cos, sin)


def transform_of(span: Span) -> tuple[tuple[float, ...], ...]:
    """The 3 by 6 matrix from (x, y, rotation) at both nodes to the basic deformations.

    Those are the elongation, and the two end rotations from the chord, signed to do work with N and M.
    """
    ((ax, ay), (bx, by)), length, cos, sin = span
    c, s = cos / length, sin / length
    first, second = ax * c + ay * s, bx * c + by * s
    return (
        (-cos, -sin, ay * cos - ax * sin, cos, sin, bx * sin - by * cos),
        (s, -c, -1 - first, -s, c, second),
        (-s, c, first, s, -c, 1 - second),
    )


def geometric_transform_of(span: Span) -> tuple[float, ...]:
    """For P-delta: how the six node displacements move the faces across each other, then the arms' lengths."""
    ((ax, ay), (bx, by)), _, cos, sin = span
    first, second = ax * cos + ay * sin, bx * cos + by * sin
    return sin, -cos, -first, -sin, cos, second, first, -second


def groups(nodes: Sequence[T], links: Iterable[tuple[T, T]]) -> list[list[T]]:
    """The sets of nodes that the links join, in the order of `nodes`."""
    group_of = {name: [name] for name in nodes}
    for first, second in links:
        large, small = group_of[first], group_of[second]
        if large is not small:
            if len(large) < len(small):
                large, small = small, large
            large += small
            for name in small:
                group_of[name] = large
    # A name that is listed twice starts its group at its first place, and stands in it at its last.
    found: dict[T, list[T]] = {group[0]: [] for group in group_of.values()}
    for name in reversed(dict.fromkeys(reversed(nodes))):
        found[group_of[name][0]].append(name)
    return list(found.values())
