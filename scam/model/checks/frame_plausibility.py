"""Warnings about a frame's stiffnesses and loads that are probably not what was meant."""

import math
from collections.abc import Iterator
from itertools import islice

from scam.errors import Problem
from scam.model.description import Description
from scam.model.frame import DIRECTIONS, member_loads
from scam.model.sections import Composite, Rectangle, edges_of

# Of a whole frame, in metres.
_SIZES = (0.1, 2000)
# Of the members' stiffness. Softer springs all but let the frame go.
_SOFTEST_SPRING = 1e-3
# Of a section's depth: how far its middle may lie from the member's axis.
_OFF_AXIS = 0.2
# Length over radius of gyration.
_SLENDEREST = 2000


def frame_warnings(model: Description) -> Iterator[Problem]:
    size, units = model.extent, model.unit_system
    if not _SIZES[0] <= size * units.metres <= _SIZES[1]:
        yield Problem(("nodes",), f"make a frame that is {size:g} {units.length} across. Check the units.")
    yield from islice(_soft_springs(model, size or 1), 6)
    yield from _members(model)
    loads = model.loading[0]
    forces = [load.fx for load in loads.gravity.values()] + [load.fx for _, load in member_loads(loads)]
    for name, load in loads.distributed.items():
        member = model.members[name]
        forces.append(load.wx * math.dist(model.nodes[member.from_], model.nodes[member.to]))
    if abs(held := sum(forces)) > 1e-6 * sum(map(abs, forces)):
        message = (
            f"hold a horizontal force of {held:.4g} {units.force}, which the base shear leaves out. "
            "Add it to the base shear for the whole force on the supports."
        )
        yield Problem(("loads",), message)


def _soft_springs(model: Description, size: float) -> Iterator[Problem]:
    """All the springs in one direction, beside the softest section as a cantilever as long as the frame."""
    sprung = {
        name: s.restraints for name, s in model.supports.items() if any(isinstance(r, float) for r in s.restraints)
    }
    if not sprung:
        return
    units, rigidities = model.unit_system, [model.rigidities[member.section] for member in model.members.values()]
    bending = min(rigidity.bending for rigidity in rigidities)
    sway = min(min(rigidity.axial for rigidity in rigidities) / size, 3 * bending / size**3)
    totals = [sum(how for how in column if isinstance(how, float)) for column in zip(*sprung.values(), strict=True)]
    soft = [
        total < _SOFTEST_SPRING * beside for total, beside in zip(totals, (sway, sway, bending / size), strict=True)
    ]
    for node, restraints in sprung.items():
        for direction, spring, too_soft in zip(DIRECTIONS, restraints, soft, strict=True):
            if isinstance(spring, float) and (spring == 1 or too_soft):
                unit = f"{units.moment}/rad" if direction == "rotation" else f"{units.force}/{units.length}"
                message = (
                    f"is a spring of {spring:g} {unit}, which is implausibly soft beside the members. "
                    "For a rigid support, write `fixed`."
                )
                yield Problem(("supports", node, direction), message)


def _members(model: Description) -> Iterator[Problem]:
    """One warning for each section, at the first member that has the fault."""
    told: set[str] = set()
    for name, member in model.unlike.items():
        section, span = model.sections[member.section], model.spans[name]
        axial, bending, centroid = model.rigidities[member.section]
        if member.section in told:
            continue
        if not isinstance(section, Rectangle | Composite):
            if len(set(member.hinges)) < 2 and span.length**2 * axial > _SLENDEREST**2 * bending:
                told.add(member.section)
                message = f"has almost no bending stiffness for member '{name}'. Check its units."
                yield Problem(("sections", member.section), message)
        elif isinstance(section, Composite):
            bottom, top = edges_of(section.parts)
            # Arms may lead from the nodes to an axis at the edge on purpose.
            lines = [0.0, *(dx * span.sin - dy * span.cos for dx, dy in span.arms)]
            middles = centroid, (bottom + top) / 2
            if min(abs(middle - line) for middle in middles for line in lines) > _OFF_AXIS * (top - bottom):
                told.add(member.section)
                message = (
                    f"runs from {bottom:g} to {top:g}, so its centroid is {abs(centroid):.3g} "
                    f"{model.unit_system.length} off the axis of member '{name}', and axial force bends it. "
                    "Measure `at` from the line between the nodes, and not from an edge."
                )
                yield Problem(("sections", member.section), message)
