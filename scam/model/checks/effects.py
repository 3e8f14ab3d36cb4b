"""Checks that the sections say enough for slip, sliding and shear failure."""

from collections.abc import Iterator

from scam.errors import Problem
from scam.model.checks.members import in_each_member
from scam.model.deformation_limits import PLAIN_RULES
from scam.model.description import Description
from scam.model.effects import EFFECTS, degrades, formula_of, has_effect, limit_of, tendons_at
from scam.model.frame import is_rod
from scam.model.materials import KentPark
from scam.model.protocols import Cycles, points_of, turning_points
from scam.model.sections import Composite, Rectangle, web_of
from scam.model.shear_formulas import SHEAR_FORMULAS

# In radians. A greater limit was probably meant in per cent.
_USUAL_LIMIT = 0.1


def _shear_checked(model: Description) -> list[str]:
    sections = (member.section for name, member in model.unlike.items() if has_effect(model, name, "shear_failure"))
    return list(dict.fromkeys(sections))


def impossible_effects(model: Description) -> Iterator[Problem]:
    if model.options.element == "scam1991" and model.is_cyclic:
        yield Problem(("pushover", "protocol"), "the 1991 element cannot follow reversed cycles.")
    yield from in_each_member(model, _impossible_effects_of)
    for name in _shear_checked(model):
        section = model.sections[name]
        if isinstance(section, Rectangle | Composite) and isinstance(formula_of(model, name), str):
            material = model.materials[web_of(section).material]
            if not isinstance(material, KentPark):
                path = ("sections", name, "shear_strength")
                yield Problem(path, "the formulas are for masonry and concrete: give the strength as a number.")


def _impossible_effects_of(model: Description, name: str) -> Iterator[Problem]:
    member, original = model.members[name], model.options.element == "scam1991"
    section = model.sections[member.section]
    asked = [effect for effect in EFFECTS if has_effect(model, name, effect)] + ["debonded"] * any(member.debonded)
    if original and member.rocking:
        yield Problem(("members", name, "rocking"), "the 1991 element has no such joint.")
    for effect in asked:
        if original:
            yield Problem(("members", name), f"the 1991 element has no {effect.replace('_', ' ')}.")
        elif not isinstance(section, Rectangle | Composite):
            if effect != "shear_failure":
                yield Problem(("members", name, effect), "needs a section with a shape and bars.")
            elif not isinstance(section.shear_strength, float):
                path = ("sections", member.section, "shear_strength")
                yield Problem(path, "a section with no shape needs its strength as a number.")


def _protocol_warnings(model: Description) -> Iterator[Problem]:
    protocol, path = model.pushover.protocol if model.pushover else None, ("pushover", "protocol")
    if isinstance(protocol, Cycles):
        if (protocol.first_major_event or 0) > max(map(abs, protocol.amplitudes)):
            yield Problem((*path, "first_major_event"), "is beyond every amplitude, so no cycle is phased.")
    elif protocol and len(points_of(protocol)) > 1 and len(turning_points(list(protocol), 0)) == 1:
        yield Problem(path, "never turns back, so this is one push. For cycles, write {amplitudes: [...]}.")


def _limit_warnings(model: Description) -> Iterator[Problem]:
    given = {("members", name): m.deformation_limit for name, m in model.members.items() if m.deformation_limit}
    if model.options.degradation is False:
        for path in [("options",)] * bool(model.options.deformation_limit) + list(given)[:1]:
            yield Problem((*path, "deformation_limit"), "is ignored, because options.degradation is false.")
        return
    if not (given or degrades(model)):
        return

    for place, limit in [(("options",), model.options.deformation_limit), *given.items()]:
        for key in ("flexure", "shear"):
            if (value := getattr(limit, key, None) or 0) > _USUAL_LIMIT:
                message = f"{value:g} is far above the usual. One per cent is 0.01."
                yield Problem((*place, "deformation_limit", key), message)
    unruled, unfit = dict[str, None](), {}
    for name, member in model.members.items():
        section, limit = model.sections[member.section], limit_of(model, name)
        if not limit and (degrades(model) or member.deformation_limit) and len(set(member.hinges)) < 2:
            unruled |= {member.section: None} if section.type != "elastic" or member.deformation_limit else {}
        elif limit and limit.rule and (limit.rule in PLAIN_RULES) == bool(getattr(section, "bars", ())):
            unfit[limit.rule] = member.section
        elif limit and limit.shear and member.deformation_limit and not has_effect(model, name, "shear_failure"):
            yield Problem(
                ("members", name, "deformation_limit", "shear"), "is ignored: the member has no shear strength."
            )
    for name in unruled if model.options.element != "scam1991" else ():
        message = "has no deformation limit: the rules are for masonry and reinforced concrete. Give one as `flexure`."
        yield Problem(("sections", name), message)
    for rule, name in unfit.items():
        kind = (
            "plain masonry, and this section has bars" if rule in PLAIN_RULES else "members with bars, and it has none"
        )
        yield Problem(("sections", name), f"the deformation limit {rule} is for {kind}.")


def _idle_bars_of(model: Description, name: str) -> Iterator[Problem]:
    member = model.members[name]
    bars = getattr(model.sections[member.section], "bars", ())
    if any(member.debonded) and not bars:
        yield Problem(("members", name, "debonded"), "is ignored, because the section has no bars.")
    for end in member.rocking.ends if member.rocking and bars else ():
        if not tendons_at(model, name, end):
            message = (
                f"the bars of section '{member.section}' stop at the dry joint at `{end}`, and add nothing there. "
                "If they cross it, give their free length in `debonded`."
            )
            yield Problem(("members", name, "rocking"), message)


def effect_warnings(model: Description) -> Iterator[Problem]:
    yield from _protocol_warnings(model)
    yield from _limit_warnings(model)
    used = {member.section for member in model.unlike.values() if not is_rod(member)}
    for name, section in model.sections.items():
        if name in used and section.type == "table":
            for effect in EFFECTS:
                if getattr(model.options, effect) and not (effect == "shear_failure" and section.shear_strength):
                    yield Problem(("sections", name), f"has no shape, so options.{effect} does not apply to it.")
    yield from in_each_member(model, _idle_bars_of)
    plain = []
    for name in _shear_checked(model):
        section, formula, path = model.sections[name], formula_of(model, name), ("sections", name)
        if not (isinstance(section, Rectangle | Composite) and isinstance(formula, str)):
            continue
        material, (kind, (low, high), _) = model.materials[web_of(section).material], SHEAR_FORMULAS[formula]
        assert isinstance(material, KentPark)
        psi = model.unit_system.psi
        if formula == "unreinforced":
            continue
        if getattr(material, "type", kind) != kind:
            yield Problem(path, f"the shear formula {formula} is for {kind}.")
        elif not low * 0.999 <= material.strength * psi <= high * 1.001:
            bounds = f"{low / psi:.3g} to {high / psi:.3g} {model.unit_system.stress}"
            yield Problem(path, f"a strength of {material.strength:g} is outside the range of {formula}, {bounds}.")
        if section.grouting_factor and formula != "tms402":
            yield Problem((*path, "grouting_factor"), f"is ignored, because the formula is {formula} and not tms402.")
        if formula in ("blondet", "leiva") and not section.stirrups:
            yield Problem(path, f"has no stirrups, and {formula} comes from tests of walls that had them.")
        elif formula == "tms402" and not (section.bars or section.stirrups):
            plain.append(name)
    if plain:
        others = f", like {len(plain) - 1} more" if len(plain) > 1 else ""
        message = (
            f"has no steel{others}, and the shear formula tms402 is for reinforced masonry. It may overstate the "
            "strength: for plain masonry, give its material a cohesion, a friction and a diagonal_strength."
        )
        yield Problem(("sections", plain[0]), message)
