"""Checks between the parts of a model: lengths, options and the control."""

from collections.abc import Iterator
from functools import partial

from scam.errors import Problem
from scam.model.checks.members import in_each_member
from scam.model.description import Description
from scam.model.frame import DIRECTIONS, STIFFEST_END


def impossible_lengths(model: Description) -> Iterator[Problem]:
    size = max((model.spans[name].length for name in model.unlike), default=0)
    return in_each_member(model, partial(_impossible_lengths_of, size=size))


def _impossible_lengths_of(model: Description, name: str, size: float) -> Iterator[Problem]:
    member, length = model.members[name], model.spans[name].length
    if member.from_ == member.to:
        yield Problem(("members", name, "to"), f"both ends are at node '{member.to}': name another.")
    elif length <= 1e-9 * max(size, 0):
        key = "rigid_ends" if member.rigid_ends else "offsets" if member.offsets else "to"
        cause = "the two nodes are at one point" if key == "to" else "the rigid parts meet or cross"
        yield Problem(("members", name, key), f"{cause}, so the member has no clear span.")
    elif member.hinge_length and member.hinge_length > (half := model.runs.heights[name] / 2) * (1 + 1e-9):
        yield Problem(
            ("members", name, "hinge_length"),
            f"must be at most half the clear span, {half:g}: there is a hinge at each end.",
        )
    elif member.hinge_length and model.options.integration:
        yield Problem(("members", name, "hinge_length"), "is set by options.integration: remove one of them.")
    if min(member.flexible_ends or [0]) < -STIFFEST_END * length * 1.001 < 0:
        yield Problem(("members", name, "flexible_ends"), f"must be at least {-STIFFEST_END * length:g}.")
    for number, other in enumerate(member.sections_at or ()):
        if other.at > length * (1 + 1e-6) > 0:
            yield Problem(("members", name, "sections_at", number, "at"), f"is beyond the clear span, {length:g}.")
    for number, load in enumerate((model.loading[0].concentrated or {}).get(name, ())):
        if load.at > length * (1 + 1e-6) > 0:
            yield Problem(("loads", "concentrated", name, number, "at"), f"is beyond the clear span, {length:g}.")


def impossible_diaphragms(model: Description) -> Iterator[Problem]:
    seen = set()
    for number, nodes in enumerate(model.loading[0].diaphragms or ()):
        for place, node in enumerate(nodes):
            held = node in model.supports and model.supports[node].x == "fixed"
            if held or node in model.tied_to or node in seen:
                fault = "held in x" if held else "tied" if node in model.tied_to else "listed twice"
                yield Problem(("loads", "diaphragms", number, place), f"node '{node}' is {fault}: remove it here.")
            seen.add(node)


def beyond_1991(model: Description) -> Iterator[Problem]:
    if model.options.element == "scam1991" and model.loads:
        for key in ("distributed", "concentrated"):
            for name in getattr(model.loads, key) or ():
                yield Problem(("loads", key, name), "the 1991 element takes loads only at nodes.")
        for name, member in model.members.items():
            if member.shortening:
                yield Problem(("members", name, "shortening"), "the 1991 element cannot be prestressed.")
            if member.hinge_length:
                yield Problem(("members", name, "hinge_length"), "the 1991 element has none: subdivide instead.")


def unknown_in_1991(model: Description) -> list[str]:
    """Keys that the frame of a wall has, and that the 1991 element runs without."""
    keys = [
        key
        for key in ("sections_at", "flexible_ends")
        if any(any(getattr(m, key) or ()) for m in model.members.values())
    ]
    limited = any(member.deformation_limit for member in model.members.values())
    keys += ["deformation limits"] * bool(model.options.degradation or model.options.deformation_limit or limited)
    return keys + ["diaphragms"] * bool(model.loading[0].diaphragms)


def missing_pattern(model: Description) -> Iterator[Problem]:
    loads, push = model.loading
    if push.pattern and loads.lateral:
        yield Problem(("pushover", "pattern"), "give a pattern or lateral loads, not both.")
    if not push.pattern and not any(load.fx or load.fy or load.moment for load in loads.lateral.values()):
        yield Problem(("loads", "lateral"), "has no force to push with: give one, such as {top: {fx: 1}}.")


def held_control(model: Description) -> Iterator[Problem]:
    control, dof = model.loading[1].control, model.loading[1].dof
    leader = model.tied_to.get(control, control)
    for name, support in model.supports.items():
        linked = name == control or (dof == "x" and model.tied_to.get(name, name) == leader)
        if linked and support.restraints[DIRECTIONS.index(dof)] == "fixed":
            yield Problem(
                ("pushover", "control"),
                f"node '{control}' is held in {dof} by the support at '{name}', so it cannot be pushed. "
                "Choose a free node.",
            )
