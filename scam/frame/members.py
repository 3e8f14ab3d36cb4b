"""Lays out each member's stations: its sections, then its links for sliding and shear failure."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scam._kernel.frame import SectionDriver, SectionLaw, ShearLink
from scam.frame.degradation import Degradation, Degradations
from scam.frame.sections.laws import SectionLaws
from scam.frame.sections.shear import Resistances
from scam.frame.span_loads import SpanLoads, own_weight_at, span_loads
from scam.frame.stations import Hinges, Rule, depth_and_limit
from scam.materials.steel import strain_penetration
from scam.model.effects import has_effect, has_rule, limit_of, tendons_at
from scam.model.frame import section_names
from scam.model.model import Model
from scam.model.sections import Bar, Composite, Rectangle, ShearBranch

# With exactly the shear of its load, a failed member could slide at both faces at once.
_SPARE = 1.05
# The drift by sliding over which a bed joint loses its cohesion. ASCE 41 drops to friction alone at this drift.
_LOSS_OF_COHESION = 0.004
# The share of its strength at which a crack closes again, once the shear is reversed.
_PINCHING = 0.25
_USUAL_BRANCH = ShearBranch.model_construct()


class Station(NamedTuple):
    """See members.pxd. The last three come from the load on the span."""

    statics_from: float
    statics_to: float
    rotation_from: float
    rotation_to: float
    axial_length: float
    shear_length: float
    weight: float
    axial: float
    moment: float
    shear: float


class Layout(NamedTuple):
    """`elastic_correction` is Member.sway_flexibility and Member.load_deformations.

    The first stations are the `sections` of these names, and the rest are links.
    """

    stations: list[Station]
    laws: list[SectionLaw]
    sections: list[str]
    elastic_correction: tuple[float, ...]
    slipping: tuple[bool, bool] = (False, False)
    added_flexibility: NDArray[np.float64] | None = None  # Member.added_flexibility
    shifts: Sequence[float] = ()  # the length that each section has from other pieces
    debonded: Sequence[float] = (0, 0)  # Bar.debonded at each face
    degradation: Degradation | None = None

    @property
    def section_count(self) -> int:
        return len(self.sections)


class _Place(NamedTuple):
    """A section at a share of the span. It stands for its `own` length, and for a `shift` more once it cracks."""

    at: float
    own: float
    shift: float
    section: str


class Members:
    def __init__(self, model: Model) -> None:
        self._model, self._builder = model, SectionLaws(model)
        used = dict.fromkeys(name for member in model.unlike.values() for name in section_names(member))
        self.laws = {name: self._builder.section(name) for name in used}
        self._depths = {name: depth_and_limit(model.sections[name], law) for name, law in self.laws.items()}
        self.hinges = Hinges(model, self._depths)
        self._resistances, self._degradations = Resistances(model, self._builder), Degradations(model, self._builder)
        self._penetrations: dict[str, float] = {}

    def layouts(self) -> list[Layout]:
        """Of every member. Those that are alike share one."""
        shared = {name: self.layout(name) for name in self._model.unlike}
        placed = {name for name in shared if self._resistances.depends_on_wall(name)}
        return [
            self.layout(name) if first in placed and name != first else shared[first]
            for name, first in self._model.alike.items()
        ]

    def layout(self, name: str) -> Layout:
        model = self._model
        member, length = model.members[name], model.spans[name].length
        law = self.laws[member.section]
        if model.options.element == "scam1991":
            # Curvature is linear between the faces (B.4.2): two triangles, with their centroids at the thirds.
            half = length / 2
            ends = [
                Station(1 - at, at, half * (2 - at) / 3, half * (1 + at) / 3, half, half, half, 0, 0, 0)
                for at in (0, 1)
            ]
            return Layout(ends, [law] * 2, [member.section] * 2, (0, 0, 0, 0))

        load, loads = model.loading[0].distributed.get(name), span_loads(model, name)
        rule = self.hinges.rule(name)
        places, slip = self._places(name, rule, loads), self._slip_lengths(name)
        beyond, stations = {0.0: slip[0], 1.0: slip[1]}, []
        for at, own, shift, _ in places:
            whole = own + beyond.get(at, 0) + shift
            stations.append(Station(1 - at, at, whole * (1 - at), whole * at, whole, own, whole, *loads.forces(at)))
        sway, *load_deformations = _elastic_correction(rule, length, law, loads.along, loads.across)
        if loads.points:
            missed = _missed_by_stations(loads, places, law, self._builder.shear_flexibility(member.section))
            load_deformations = (load_deformations + missed).tolist()
        load_deformations[0] -= member.shortening or 0
        sections, shifts = [place.section for place in places], [place.shift for place in places]
        laws, faces = [self.laws[section] for section in sections], (stations[0], stations[-1])
        elastic = [(station, -shift, own) for station, shift, own in zip(stations, shifts, laws, strict=True) if shift]
        if member.flexible_ends:
            elastic += [(face, reach, law) for face, reach in zip(faces, member.flexible_ends, strict=True)]
            elastic += [
                (face, -slid, own) for face, slid, own in zip(faces, slip, (laws[0], laws[-1]), strict=True) if slid
            ]
            sway += sum(member.flexible_ends) * self._builder.shear_flexibility(member.section)
        added_flexibility = None
        if elastic:
            added_flexibility, more = _added_flexibility(elastic)
            load_deformations = (load_deformations + more).tolist()

        spared = [length / (length + face.weight) for length, face in zip(member.debonded, faces, strict=True)]
        for place in (0, -1):
            if spared[place]:
                laws[place] = self._builder.section(sections[place], spared[place])
        at_faces = loads.points or (load and (loads.bends or not load.is_own_weight))
        heavy = bool(load and load.is_own_weight and not at_faces)
        for link in self._links(name, law, abs(faces[0].shear) if load and load.can_shed else 0, heavy):
            for axial, _, shear in loads.extremes if at_faces else [(own_weight_at(model, name, link.face), 0, 0)]:
                stations.append(Station(-1, 1, -1, 1, 0, 0, 1, axial, shear * length, 0))
                laws.append(link)
                sway -= link.flexibility * length**2
                load_deformations[1] += link.flexibility * shear * length
                load_deformations[2] -= link.flexibility * shear * length
        if joint := member.rocking:
            # A sliver of the member's own stiffness that takes no tension: rigid while closed, and a hinge once open.
            sliver = joint.depth / 1000
            for end in sorted(set(joint.ends)):
                face, debonded = faces[end == "to"], member.debonded[end == "to"]
                near, far = face.statics_from, face.statics_to
                stations.append(Station(near, far, sliver * near, sliver * far, sliver, 0, sliver, face.axial, 0, 0))
                contact = joint.depth, law.axial_stiffness / joint.depth, tendons_at(model, name, end)
                laws.append(self._builder.dry_joint(*contact, debonded / (debonded + sliver)))
        return Layout(
            stations,
            laws,
            sections,
            (sway, *load_deformations),
            (slip[0] > 0, slip[1] > 0),
            added_flexibility,
            shifts,
            spared,
            self._degradations.of(name),
        )

    def _places(self, name: str, rule: Rule, loads: SpanLoads) -> list[_Place]:
        """The stations of the rule, and one more for each other section and each point load within the span."""
        member, length = self._model.members[name], self._model.spans[name].length
        shifts = self.hinges.shifts(name) or [0.0] * len(rule)
        places = [_Place(at, w * length, shift, member.section) for (at, w), shift in zip(rule, shifts, strict=True)]
        for other in member.sections_at or ():
            at = other.at / length
            if 1e-6 < at < 1 - 1e-6:
                places.insert(-1, _Place(at, 0, self.hinges.length(name), other.section))
            else:
                places[-round(at)] = places[-round(at)]._replace(section=other.section)
        for at, *_ in loads.points:
            if all(abs(at - place.at) > 1e-6 for place in places):
                places.insert(-1, _Place(at, 0, self.hinges.length(name), member.section))
        return places

    def _slip_lengths(self, name: str) -> tuple[float, float]:
        """Strain penetration at foundations and joints."""
        model = self._model
        member = model.members[name]
        section = model.sections[member.section]
        if not (has_effect(model, name, "slip") and isinstance(section, Rectangle | Composite) and section.bars):
            return 0, 0
        if member.section not in self._penetrations:
            self._penetrations[member.section] = self._penetration(section.bars)
        length = self._penetrations[member.section]
        first, second = (length * ((name, end) not in model.runs.inner) for end in ("from", "to"))
        return first, second

    def _penetration(self, bars: Sequence[Bar]) -> float:
        total = weighted = 0.0
        for bar in bars:
            steel = self._builder.material(bar.material, bar=True)
            diameter = bar.diameter or math.sqrt(4 * bar.area / math.pi)
            total += bar.area
            weighted += bar.area * strain_penetration(steel, diameter, self._model.unit_system)
        return weighted / total

    def _links(self, name: str, law: SectionLaw, shed: float, heavy: bool) -> list[ShearLink]:
        """`shed` is the shear of a load that finds another way, and so is never more than a link can bear.

        The compressed length of a `heavy` pier differs at its two faces, so each has its own link for sliding.
        """
        model = self._model
        member, length = model.members[name], model.spans[name].length
        section, limit, links = model.sections[member.section], limit_of(model, name), []
        for effect in ("sliding", "shear_failure"):
            if not has_effect(model, name, effect):
                continue
            found = self._resistances.of(name, effect)
            found = found.given(least_force=max(_SPARE * shed, found.web["least_force"]))
            # The fall gathers in one band, so its length must not be that of a piece of the member.
            band = min(model.runs.heights[name], 2 * self._depths[member.section][0])
            if effect == "sliding":
                falling = 0.0, _LOSS_OF_COHESION * band / length if found.web["cohesion"] else 1.0, 1.0
                if limit and (limit.rule in ("vanin", "vanin_ashlar") or limit.shear):
                    # That limit is for every way of failing, so nothing is lost before it.
                    falling = 0.0, 1.0, 1.0
            else:
                branch = section.shear_branch
                at_peak = 0 if isinstance(section.shear_strength, float) else branch.peak_strain
                at_peak *= max((member.effective_height or 0) / length, 1)
                falling = (
                    at_peak,
                    at_peak + (branch.residual_strain - branch.peak_strain) * band / length,
                    branch.residual,
                )
                if limit and has_rule(model, name) and branch == _USUAL_BRANCH:
                    # It holds its strength up to its deformation limit.
                    falling = at_peak, at_peak + 1, 1.0
            # A squat member sways mostly in shear, and GA is about a third of EA.
            stiffness = 1 / (length / (12 * law.bending_stiffness) + 3 / (law.axial_stiffness * length))
            factor = self.hinges.shear_overstrength(name) if effect == "shear_failure" else 1
            sizes, pinching = (law.axial_stiffness, stiffness, length), _PINCHING * model.is_cyclic
            for face in (0, 1) if heavy and found.web["cohesion"] else (-1,):
                links.append(
                    ShearLink(
                        found.formula, found.web, *sizes, falling, found.edges, found.capacities, factor, pinching
                    )
                )
                links[-1].face = face
        return links


def _elastic_correction(rule: Rule, length: float, law: SectionLaw, along: float, across: float) -> tuple[float, ...]:
    """Makes the initial stiffness exact when long hinges overweight the faces.

    A symmetric rule errs on a cubic only through its second moment, so one number gives every term.
    """
    excess = rule[0][1] / 2 - 1 / 12 if len(rule) == 3 else 0
    if excess < 1e-12:
        return 0.0, 0.0, 0.0, 0.0
    bending = excess * length**3 / law.bending_stiffness
    if not (along or across):
        return -bending, 0.0, 0.0, 0.0
    centroid = centroid_of(law)
    shift, load_deformations = bending * centroid * along / length, -bending * across / 4
    return -bending, 2 * load_deformations * centroid, load_deformations - shift, load_deformations + shift


def _missed_by_stations(
    loads: SpanLoads, places: list[_Place], law: SectionLaw, per_shear: float
) -> NDArray[np.float64]:
    """The elastic deformations under the point loads, less what the stations make of them.

    Two Gauss points between one load and the next are exact.
    """
    points, weighted = loads._replace(along=0, across=0), [(place.at, -place.own) for place in places]
    for start, end in pairwise([0, *(at for at, *_ in loads.points), 1]):
        middle, half = (start + end) / 2, (end - start) / 2
        weighted += [(middle + side * half / math.sqrt(3), half * loads.length) for side in (-1, 1)]
    stations = [(Station(1 - at, at, 0, 0, 0, 0, 0, *points.forces(at)), length, law) for at, length in weighted]
    turn = per_shear * sum(station.shear * length for station, length, _ in stations) / loads.length
    return np.add(_added_flexibility(stations)[1], [0, -turn, turn])


def _added_flexibility(
    lengths: list[tuple[Station, float, SectionLaw]],
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Of these elastic lengths at these stations, with their deformations under load.

    A negative length keeps the elastic answer of a member whose station stands for more than its share.
    """
    rows, weights = [], []
    for station, length, law in lengths:
        centroid = centroid_of(law)
        bending = centroid, station.statics_from, station.statics_to, station.moment + centroid * station.axial
        rows += [(1, 0, 0, station.axial), bending]
        weights += [length / law.axial_stiffness, length / law.bending_stiffness]
    forces = np.array(rows)
    whole = forces.T * weights @ forces
    return whole[:3, :3], whole[:3, 3]


@lru_cache(maxsize=128)
def centroid_of(law: SectionLaw) -> float:
    driver = SectionDriver(law)
    driver.deform(0, 0)
    tangent = driver.tangent
    return float(-tangent[0, 1] / tangent[0, 0]) if tangent[0, 0] else 0.0
