"""Warnings about what the frame makes of a wall."""

from collections import defaultdict
from collections.abc import Iterator

from scam.errors import Problem
from scam.frame.idealisation.division import Division, division_of, listed, openings_near
from scam.frame.idealisation.rods import anchored_joints
from scam.frame.idealisation.sections import sections_of, yield_forces
from scam.frame.sections.laws import SectionLaws
from scam.model.model import Model
from scam.model.wall_bars import Series

_MESH = "Run it with the mesh too (`scam compare`), and draw the frame with `scam check -o frame.png`."
_MAX_WARNINGS = 5
# In its depths: the longest span that a spandrel can cross as an arch.
_ARCHES = 3


def frame_doubts(model: Model) -> Iterator[Problem]:
    """Of a model with a wall, for the frame alone."""
    division = division_of(model)
    yield from _idle_bars(model, division)
    yield from _idle_details(model, division)
    yield from _irregular_openings(division)
    yield from _weak_lintels(model, division)


def _idle_details(model: Model, division: Division) -> Iterator[Problem]:
    for rod in division.built.rods:
        if not anchored_joints(division, rod):
            yield Problem(
                ("wall", *rod.group), "counts for nothing in the frame, because both its ends are in one joint."
            )
    for number in sorted(set(range(len(division.built.fabric.zones))) - sections_of(model).used_zones)[:_MAX_WARNINGS]:
        yield Problem(
            ("wall", "regions", number), "lies in no pier or spandrel, so it changes no strength of the frame."
        )


def _irregular_openings(division: Division) -> Iterator[Problem]:
    wall = division.built.drawn
    necks = [piece.box for piece in division.members.values() if piece.cut.kind in ("rising", "falling")]
    missed = [division.lattice.box(*cut[1:5]) for cut in division.unchecked if cut.kind in ("level", "upright")]
    if necks or missed:
        near = openings_near(wall, necks + missed)
        where = f"beside {listed(wall, near)}" if near else "at the corners of its outline"
        message = f"the frame is only a rough model {where}, where the wall has no clear piers and spandrels. {_MESH}"
        yield Problem(("wall", "openings") if near else ("wall", "outline"), message)


def _weak_lintels(model: Model, division: Division) -> Iterator[Problem]:
    """The frame lets their load find another way, which a long lintel cannot do by arching."""
    wall, laws, weak = division.built.drawn, SectionLaws(model), []
    sections = sections_of(model).sections
    for name, piece in division.members.items():
        whole, section = division.whole(piece), sections[name][0]
        if piece.cut.kind == "upright" and whole.length > _ARCHES * whole.depth:
            lines = zip(wall.floors, division.lattice.floors, strict=True)
            load = sum(floor.weight for floor, line in lines if piece.cut.j0 <= line <= piece.cut.j1) / wall.size[0]
            # With hinges at its ends and at mid-span, each bar works once above and once below.
            if load * whole.length**2 / 8 > sum(yield_forces(section["bars"], laws)) * whole.depth:
                weak.append(name)
    if weak:
        message = (
            f"the bars of {', '.join(weak[:4])}{', ...' * (len(weak) > 4)} cannot carry the floor across the opening. "
            "The frame passes that load to the piers, as if the floor or a beam that is not drawn spanned between them."
        )
        yield Problem(("wall", "floors"), message)


def _idle_bars(model: Model, division: Division) -> Iterator[Problem]:
    """A series often runs on into a parapet, so only all of it together is worth a warning."""
    used, groups = sections_of(model).used, defaultdict(list)
    chords = {(chord.bar.group, chord.bar.start[1]) for chord in division.built.chords}
    for bar in division.built.bars:
        groups[bar.group].append(bar)
    found = []
    for (key, number), bars in groups.items():
        axis = "x" if key == "vertical_bars" else "y"
        idle = [bar.start[axis == "y"] for bar in bars if bar not in used and (bar.group, bar.start[1]) not in chords]
        spaced = isinstance(getattr(getattr(division.built.drawn, key)[number], axis, None), Series)
        if len(idle) == len(bars) or (idle and not spaced):
            places = ", ".join(f"{place:g}" for place in idle[:6]) + ", ..." * (len(idle) > 6)
            where = "" if key == "bars" else f" at {axis} = {places}"
            message = (
                f"the bars{where} count for nothing in the frame. They lie outside every pier and "
                "spandrel, or they stop before they reach a section that can hinge."
            )
            found.append(Problem(("wall", key, number), message))
    yield from found[:_MAX_WARNINGS]
