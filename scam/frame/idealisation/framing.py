"""Builds the frame of a wall from its division: nodes, members, sections and loads."""

from typing import Any

import numpy as np

from scam.errors import ModelError, Problem
from scam.frame.idealisation.cuts import SHORTEST
from scam.frame.idealisation.division import Division, Piece, division_of
from scam.frame.idealisation.flexibility import Elastic, flexible_ends
from scam.frame.idealisation.joints import Joint
from scam.frame.idealisation.loading import Tributaries, floor_weights, tributaries, wall_loads
from scam.frame.idealisation.rods import GROUND, Rod, chords, shortenings, soil, tendons
from scam.frame.idealisation.sections import Section, clean, sections_of, yield_forces
from scam.frame.idealisation.squat_members import beyond_faces, clamped_share, effective_height, least_shear_span
from scam.frame.sections.laws import SectionLaws
from scam.model.building import FOOTING
from scam.model.effects import EFFECTS
from scam.model.geometry import Span
from scam.model.model import Model
from scam.model.protocols import scaled
from scam.model.settings import WallPushover
from scam.model.wall import Wall

# Of the modulus, as a stress: about 1 kPa. An open joint with no bars and no shear would stick and slip by turns.
_TRACE_OF_BOND = 1e-7
# Of the modulus, as a stress: more than any wall's strength in shear.
_LOCKED = 3e-4


def wall_frame(model: Model, wall: Wall, push: WallPushover) -> Model:
    if wall.thickness > wall.floors[-1].level / len(wall.floors):
        message = f"is thicker than its storeys are high, and so has no piers. Check the thickness, {wall.thickness:g}."
        raise ModelError([Problem(("wall",), message)])
    division = division_of(model)
    nodes, cut, laws = division.nodes, sections_of(model), SectionLaws(model)
    floors = [tributaries(division, number) for number in range(len(wall.floors))]
    spans = {name: _span(piece, division) for name, piece in division.members.items()}
    elastic = [
        Elastic(piece, spans[name], cut.layers[name], cut.sections[name][0].get("web_width"))
        for name, piece in division.members.items()
    ]
    moduli = {region.material: laws.material(region.material).curve.modulus for region in division.built.fabric.regions}
    reaches = flexible_ends(division, elastic, moduli, floor_weights(division, floors))

    sections: dict[str, tuple[str, Section]] = {}
    members: dict[str, dict[str, Any]] = {}
    safe_loads = {}

    def named(section: Section, name: str) -> str:
        return sections.setdefault(repr(section), (name, section))[0]

    for name, (piece, span, *_), reach in zip(division.members, elastic, reaches.tolist(), strict=True):
        whole = division.whole(piece)
        height = effective_height(whole, division)
        section, weaker = cut.sections[name]
        member: dict[str, Any] = {
            "from": nodes[piece.ends[0]],
            "to": nodes[piece.ends[1]],
            "section": named(section, name),
            "offsets": span.arms,
            "debonded": [wall.debonded if piece.ends[0].grounded else 0, 0],
            "flexible_ends": [float(f"{length:.6g}") for length in reach],
            "effective_height": clean(height) if height > whole.length * (1 + 1e-6) else None,
            "least_shear_span": least_shear_span(whole, division, push.pattern),
        }
        members[name], places = member, _within(piece, division, span.length, weaker)
        if places:
            names = [named(other, f"{name}_{number}") for number, other in enumerate(places.values(), 1)]
            member["sections_at"] = [{"at": at, "section": other} for at, other in zip(places, names, strict=True)]
        member |= _effects(whole, division, [section, *weaker.values()], cut.frictions[name], laws)
        if piece.cut.kind == "upright":
            safe_loads[name] = _safe_load(whole, [section, *weaker.values()], laws)

    loads = wall_loads(division, floors, spans, safe_loads)
    data: dict[str, Any] = {
        "title": model.title,
        "units": model.units,
        "materials": cut.materials,
        "spectrum": model.spectrum,
        "acceptance": model.acceptance,
        "sections": dict(sections.values()),
        "nodes": {name: division.places[joint] for joint, name in nodes.items()},
        "supports": {name: "fixed" for joint, name in nodes.items() if joint.grounded},
        "ties": [[nodes[joint] for joint in floor] for floor in floors if wall.tied_floors and len(floor) > 1],
        "members": members,
        "loads": loads,
        "pushover": {
            "control": nodes[_control(division, floors[-1], loads["weights"], push.reach)],
            "to": push.drift and push.drift * wall.floors[-1].level,
            "protocol": push.protocol and scaled(push.protocol, wall.floors[-1].level),
            **{key: getattr(push, key) for key in ("pattern", "step", "collapse_at")},
        },
        "options": {
            key: True if value is None and key in (*EFFECTS, "p_delta", "degradation") else value
            for key, value in model.options
            if key not in ("method", "mesh_size")
        },
    }
    return _with_rods(model, data, division, laws)


def _with_rods(model: Model, data: dict[str, Any], division: Division, laws: SectionLaws) -> Model:
    built, unstressed = division.built, list(chords(model, division, laws))
    if (footing := built.footing) and footing.lifts:
        data["nodes"][GROUND] = data["nodes"][FOOTING]
        data["supports"] = {FOOTING: ["x"], GROUND: "fixed"}
        unstressed += soil(footing, built.whole_weight, built.drawn.thickness)
    elif footing:
        springs = {"y": footing.stiffness * footing.length, "rotation": footing.stiffness * footing.length**3 / 12}
        data["supports"] = {FOOTING: {"x": "fixed"} | springs}

    def with_more(rods: list[Rod], shortened: list[float]) -> Model:
        for rod, shortening in zip(rods, shortened, strict=True):
            data["sections"][rod.name], data["members"][rod.name] = rod.section, rod.member(data["nodes"], shortening)
        return Model.from_dict(data)

    frame, stressed = with_more(unstressed, [0] * len(unstressed)), list(tendons(division, laws))
    return with_more(stressed, shortenings(frame, stressed)) if stressed else frame


def _effects(
    piece: Piece, division: Division, sections: list[Section], friction: float, laws: SectionLaws
) -> dict[str, Any]:
    """The keys for slip, sliding and shear failure."""
    cut, grounded, wall = piece.cut, piece.ends[0].grounded, division.built.drawn
    keys: dict[str, Any] = {}
    clamped = 0.0
    if grounded and not piece.length:
        # It is only the joint on a step. The diagonal crack and the slip belong to the member over it.
        keys = {"shear_failure": False, "slip": False}
    elif cut.severs or not (cut.narrowest or grounded):
        # Its bars slip where a narrower member beyond it enters the joint.
        keys = {"slip": False}
    elif cut.narrowest:
        clamped = clamped_share(piece, division) * min(sum(yield_forces(s["bars"], laws)) for s in sections)
    if cut.kind == "upright":
        # No straight joint crosses a spandrel for it to slide on.
        return keys | {"sliding": False}
    rigidity = laws.material(wall.material).curve.modulus * wall.thickness * piece.depth
    trace = _TRACE_OF_BOND * rigidity * (not all(section["bars"] for section in sections))
    # The steeper a neck is, the more it is like a spandrel.
    locked = _LOCKED * rigidity * piece.axis[0] ** 4
    return keys | {"least_sliding_force": float(f"{max(friction * clamped, trace, locked):.9g}") or None}


def _span(piece: Piece, division: Division) -> Span:
    """A member needs some length, even where the wall has only a section."""
    (x, y), (cos, sin), (before, beyond) = piece.centre, piece.axis, beyond_faces(piece, division)
    lacking = max(
        SHORTEST * division.built.drawn.thickness * (piece.cut == piece.uncut or not piece.length)
        - before
        - piece.length
        - beyond,
        0,
    )
    faces = -(piece.length + lacking) / 2 - before, (piece.length + lacking) / 2 + beyond
    first, second = (
        (clean(x + along * cos - division.places[joint][0]), clean(y + along * sin - division.places[joint][1]))
        for joint, along in zip(piece.ends, faces, strict=True)
    )
    return Span((first, second), faces[1] - faces[0], cos, sin)


def _within(piece: Piece, division: Division, length: float, weaker: dict[float, Section]) -> dict[float, Section]:
    """The weaker sections of the whole that lie in this piece of it, by their distance from its first face."""
    if not piece.length:
        return dict.fromkeys((0, length), weaker[0]) if weaker else {}
    start = float(np.subtract(piece.centre, division.whole(piece).centre) @ piece.axis) - piece.length / 2
    before, found = beyond_faces(piece, division)[0], {}
    for along, section in weaker.items():
        share = round((along - start) / piece.length, 7)
        if 0 <= share <= 1:
            found[clean(share * length if share in (0, 1) else min(max(before + along - start, 0), length))] = section
    return found


def _safe_load(piece: Piece, sections: list[Section], laws: SectionLaws) -> float:
    """What a spandrel carries on its bars alone, between pins, with a margin of two. So it never falls by itself."""

    def moment(bars: list[Section]) -> float:
        forces = yield_forces(bars, laws)
        return float(sum(force * (piece.depth / 2 - bar["at"]) for force, bar in zip(forces, bars, strict=True)))

    return 4 * min(moment(section["bars"]) for section in sections) / piece.length**2 if piece.length else 0


def _control(division: Division, roof: Tributaries, weights: dict[str, float], drift: float) -> Joint:
    """The widest, then the most central, then the trailing one: a mirror image gets the same joint."""
    length = division.built.drawn.size[0]

    def prominence(joint: Joint) -> tuple[float, ...]:
        x, width = division.places[joint][0], sum(right - left for left, right in roof[joint])
        return (
            weights[division.nodes[joint]] > 0,
            round(width / length, 6),
            -round(abs(x / length - 0.5), 6),
            -x * drift,
        )

    return max(roof, key=prominence)
