"""Warnings that only the run can give: where its answer rests on more than the model can support."""

import math
from collections.abc import Iterator

from scam.frame.members import Members
from scam.model.frame import member_loads
from scam.model.model import Model
from scam.model.sections import Composite, Rectangle
from scam.results.frame_warnings import building_warnings, wall_frame_warnings
from scam.results.history import History
from scam.results.load_axis import load_jumps

# Of a member's Euler load between pins. A cantilever buckles at a quarter of it.
_BOWING = 0.1
_SOFTENING = ("crushing", "core_crushing", "bar_fracture")


def run_warnings(result: History) -> Iterator[str]:
    if result.drawing:
        from scam.results.wall_warnings import wall_warnings

        yield from wall_warnings(result.drawing)
    if result.mesh:
        from scam.results.mesh_warnings import mesh_warnings

        yield from mesh_warnings(result, result.mesh)
        return
    options = (result.drawing or result.model).options
    if options.mesh_size and not options.method:
        yield "options.mesh_size is ignored, because the frame was used. Set options.method to mesh, or to frame."
    yield from _beyond_tables(result)
    yield from wall_frame_warnings(result) if result.drawing and result.drawing.wall else ()
    yield from building_warnings(result)
    if result.drawing and result.drawing.slender_wall and load_jumps(result)[: (result.peak_step or 0) + 1].any():
        yield "the curve jumps, so it may miss the wall's capacity. `scam slender` finds that."
    if len(result.residual) and result.residual.max() > 1e-3:
        yield (
            f"the report's scheme leaves forces unbalanced, by up to {result.residual.max():.1%} of the largest. "
            "Use smaller steps, or the default scheme."
        )
    if len(result.displacement) and result.model.options.element != "scam1991":
        yield from _near_buckling(result)
        yield from _short_hinges(result)


def _beyond_tables(result: History) -> Iterator[str]:
    outside = [(result.model.members[e.member].section, e) for e in result.events if e.kind == "outside_table"]
    for section in dict(outside):
        event = next(event for name, event in outside if name == section)
        yield (
            f"member '{event.member}' went beyond the curves of section '{section}' at a displacement of "
            f"{event.displacement:.4g}. Their last values were held from there on, which may overstate "
            "the strength. Extend the curves."
        )


def _near_buckling(result: History) -> Iterator[str]:
    """P-delta acts on the chord of each member, and leaves out its bowing."""
    model, loads, limits = result.model, result.model.loading[0], {}
    large = model.options.large_displacements
    second_order = model.options.p_delta or large
    weight = sum(abs(load.fy) for load in loads.gravity.values()) + sum(abs(load.fy) for _, load in member_loads(loads))
    weight += sum(abs(load.wy) * model.spans[name].length for name, load in loads.distributed.items())
    for name, member in model.unlike.items():
        length = model.spans[name].length if second_order else model.runs.heights[name]
        euler, strut = math.pi**2 * model.rigidities[member.section].bending / length**2, len(set(member.hinges)) == 2
        # The histories may be large and on disk, so they are read only where a member could be near its limit.
        if _is_slender_brace(model, name) if strut else large or _BOWING * euler < weight:
            limits[name] = euler, strut
    worst = (1.0, 0.0, "")
    for place, (name, first) in enumerate(model.alike.items()):
        if first not in limits:
            continue
        euler, strut = limits[first]
        forces = result.histories["members/axial_force"][:, place]
        share = -float(forces.min() if strut or large else forces[0]) / euler
        worst = max(worst, (share if strut else share / _BOWING, share, name))
    if worst[2]:
        remedy = "Add nodes along it" if second_order else "Set options.p_delta, and add nodes along it"
        yield (
            f"member '{worst[2]}' carries {worst[1]:.0%} of its Euler load as a pinned strut, and may buckle. "
            f"Its bowing is left out. {remedy}."
        )


def _is_slender_brace(model: Model, name: str) -> bool:
    """Other pinned members stand for soil, infill or a leaning column, and their EI means nothing."""
    section, span = model.sections[model.members[name].section], model.spans[name]
    if isinstance(section, Rectangle | Composite):
        return all(model.materials[part.material].type == "steel" for part in section.parts)
    return section.type == "elastic" and min(abs(span.sin), abs(span.cos)) > 0.1


def _short_hinges(result: History) -> Iterator[str]:
    model = result.model
    softened = [e for e in result.events if e.kind in _SOFTENING and e.end != "span"]
    softened = [e for e in softened if model.runs.heights[e.member] > 1.001 * model.spans[e.member].length]
    out_of_plane = result.drawing and not (result.drawing.wall or result.drawing.walls)
    if not softened or model.options.integration or out_of_plane:
        return
    hinges = Members(model).hinges
    for event in softened:
        given, wanted = (
            hinges.at_face(event.member, event.end),
            hinges.length(event.member, model.runs.heights[event.member]),
        )
        if given < 0.8 * wanted:
            unit = model.unit_system.length
            yield (
                f"member '{event.member}' softens at `{event.end}` in a hinge that is cut short, to {given:.3g} {unit} "
                f"from {wanted:.3g} {unit}, because it is one piece of a longer member. The load then falls too "
                "soon after the peak. Use longer pieces there."
            )
            return
