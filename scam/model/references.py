"""Checks between the parts of a model: names, lengths and the control."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from scam.errors import KeyPath, Problem
from scam.model.frame import DIRECTIONS
from scam.model.materials import KentPark, Points, Steel, Strand, steel_modulus
from scam.model.sections import Composite, Rectangle
from scam.model.settings import Pushover, WallPushover
from scam.model.wall import Wall
from scam.model.wording import suggestion

if TYPE_CHECKING:
    from scam.model.model import Model


def _unknown(name: str, kind: str, known: Collection[str], *path: str | int) -> Iterator[Problem]:
    if name not in known:
        yield Problem(path, f"there is no {kind} '{name}'. {suggestion(name, known)}")


def unknown_names(model: Model) -> Iterator[Problem]:
    for name, section in model.sections.items():
        uses: list[tuple[str, KeyPath]] = []
        if isinstance(section, Rectangle):
            uses.append((section.material, ()))
        if isinstance(section, Composite):
            uses += [(part.material, ("parts", number)) for number, part in enumerate(section.parts)]
        if isinstance(section, Rectangle | Composite):
            uses += [(bar.material, ("bars", number)) for number, bar in enumerate(section.bars)]
            uses += [(section.stirrups.material, ("stirrups",))] if section.stirrups else []
        for material, within in uses:
            path = ("sections", name, *within, "material")
            yield from _unknown(material, "material", model.materials, *path)
            yield from _unsuitable(model, material, within[:1] in (("bars",), ("stirrups",)), path)
    for name, member in model.members.items():
        yield from _unknown(member.from_, "node", model.nodes, "members", name, "from")
        yield from _unknown(member.to, "node", model.nodes, "members", name, "to")
        yield from _unknown(member.section, "section", model.sections, "members", name, "section")
    for key in ("slender_wall", "wall_end", "building"):
        if subject := getattr(model, key):
            yield from _unknown(subject.section, "section", model.sections, key, "section")
    for name in model.supports:
        yield from _unknown(name, "node", model.nodes, "supports", name)
    for number, tie in enumerate(model.ties):
        for place, name in enumerate(tie):
            yield from _unknown(name, "node", model.nodes, "ties", number, place)
    if model.loads:
        for key in ("gravity", "lateral", "weights"):
            for name in getattr(model.loads, key):
                yield from _unknown(name, "node", model.nodes, "loads", key, name)
        for name in model.loads.distributed:
            yield from _unknown(name, "member", model.members, "loads", "distributed", name)
    if isinstance(model.pushover, Pushover):
        yield from _unknown(model.pushover.control, "node", model.nodes, "pushover", "control")


def _unsuitable(model: Model, name: str, for_bar: bool, path: KeyPath) -> Iterator[Problem]:
    material = model.materials.get(name)
    if for_bar and isinstance(material, KentPark):
        yield Problem(path, f"'{name}' is masonry or concrete. A bar needs steel or points.")
    if not for_bar and isinstance(material, Strand):
        yield Problem(path, f"'{name}' is strand, which can only be a bar.")
    if isinstance(material, Points):
        if for_bar and not any(stress > 0 for _, stress in material.points):
            yield Problem(path, f"'{name}' carries no tension. Tension is positive in its points.")
        if not for_bar and not any(stress < 0 for _, stress in material.points):
            yield Problem(path, f"'{name}' carries no compression. Compression is negative in its points.")


def impossible_steel(model: Model) -> Iterator[Problem]:
    """These checks need the units, for the default modulus."""
    for name, steel in model.materials.items():
        if isinstance(steel, Steel):
            modulus = steel_modulus(steel, model.unit_system.megapascals)
            strain = steel.yield_strength / modulus
            for key in ("hardening_strain", "ultimate_strain", "fracture_strain"):
                if (getattr(steel, key) or 1e300) < strain * (1 - 1e-9):
                    yield Problem(("materials", name, key), f"must not be below the yield strain, {strain:.4g}.")
            if (steel.hardening_modulus or 0) >= modulus:
                yield Problem(("materials", name, "hardening_modulus"), f"must be below the modulus, {modulus:g}.")


def impossible_lengths(model: Model) -> Iterator[Problem]:
    size = max((span.length for span in model.spans.values()), default=0)
    for name, member in model.members.items():
        length = model.spans[name].length
        if member.from_ == member.to:
            yield Problem(("members", name, "to"), f"both ends are at node '{member.to}': name another.")
        elif length <= 1e-9 * max(size, 0):
            key = "rigid_ends" if member.rigid_ends else "offsets" if member.offsets else "to"
            cause = "the two nodes are at one point" if key == "to" else "the rigid parts meet or cross"
            yield Problem(("members", name, key), f"{cause}, so the member has no clear span.")
        elif member.hinge_length and member.hinge_length > length / 2 * (1 + 1e-9):
            yield Problem(
                ("members", name, "hinge_length"),
                f"must be at most half the clear span, {length / 2:g}: there is a hinge at each end.",
            )
        elif member.hinge_length and model.options.integration:
            yield Problem(("members", name, "hinge_length"), "is set by options.integration: remove one of them.")


def beyond_1991(model: Model) -> Iterator[Problem]:
    if model.options.element == "scam1991" and model.loads:
        for name in model.loads.distributed:
            yield Problem(("loads", "distributed", name), "the 1991 element takes loads only at nodes.")
        for name, member in model.members.items():
            if member.hinge_length:
                yield Problem(("members", name, "hinge_length"), "the 1991 element has none: subdivide instead.")


def missing_pattern(model: Model) -> Iterator[Problem]:
    loads, push = model.loading
    if push.pattern and loads.lateral:
        yield Problem(("pushover", "pattern"), "give a pattern or lateral loads, not both.")
    if not push.pattern and not any(load.fx or load.fy or load.moment for load in loads.lateral.values()):
        yield Problem(("loads", "lateral"), "has no force to push with: give one, such as {top: {fx: 1}}.")


def wall_faults(model: Model, wall: Wall) -> Iterator[Problem]:
    for key in ("sections", "nodes", "supports", "ties", "members", "loads"):
        if getattr(model, key):
            yield Problem((key,), "comes from the `wall`. To edit the frame, write it out with `scam convert`.")
    if not isinstance(model.pushover, WallPushover):
        yield Problem(("pushover",), "a wall needs one such as {pattern: triangular, drift: 0.01}.")
    if model.options.element == "scam1991":
        yield Problem(("options", "element"), "the 1991 element needs a frame: write one with `scam convert`.")
    uses: list[tuple[str, bool, KeyPath]] = [(wall.material, False, ())]
    uses += [(floor.slab.material, False, ("floors", i, "slab")) for i, floor in enumerate(wall.floors) if floor.slab]
    for key in ("vertical_bars", "horizontal_bars"):
        uses += [(bars.material, True, (key, i)) for i, bars in enumerate(getattr(wall, key))]
    for material, for_bar, within in uses:
        yield from _unknown(material, "material", model.materials, "wall", *within, "material")
        yield from _unsuitable(model, material, for_bar, ("wall", *within, "material"))


def held_control(model: Model) -> Iterator[Problem]:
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
