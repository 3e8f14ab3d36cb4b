"""Limit analysis: the greatest load that statics allows within every N-M surface, by linear programming."""

from dataclasses import dataclass

import numpy as np

from scam._kernel.frame import Solver, read_frame
from scam.arrays import Floats
from scam.engine import ENDS
from scam.errors import ModelError
from scam.frame.packing import pack
from scam.frame.sections.laws import SectionLaws, both_ways
from scam.model.effects import tendons_at
from scam.model.model import Model
from scam.model.sections import Bar, Elastic, Table

SURFACE_POINTS = 41


@dataclass(frozen=True)
class Limit:
    """The rigid-plastic collapse load of a frame, and its mechanism.

    Attributes
    ----------
    load_factor
        The multiple of the lateral pattern at collapse.
    base_shear
        The base shear at collapse. It is a force, positive to the right.
    hinges
        The plastic hinges, as pairs of a member and a place in it: `from`, `to` or `span`.
    motion
        The motion of the mechanism, as an array of shape (nodes, 3): x, y and rotation. Its largest translation has the
        size 1.
    """

    load_factor: float
    base_shear: float
    hinges: list[tuple[str, str]]
    motion: Floats


def _surface(model: Model, name: str) -> Floats:
    """Rows (a, b, c) with a N + b M <= c: the convex hull of the section's capacities."""
    from scipy.spatial import ConvexHull

    section = model.sections[name]
    if isinstance(section, Elastic):
        return np.zeros((0, 3))
    if isinstance(section, Table):
        least, most = min(force for _, force in section.axial), max(force for _, force in section.axial)
        points = [
            (force, extreme(point[1] for point in both_ways(curve)))
            for curve in section.curves
            for force in ([np.clip(-curve.compression, least, most)] if len(section.curves) > 1 else [least, most])
            for extreme in (min, max)
        ]
    else:
        from scam.frame.sections.diagrams import SectionCurves

        curves = SectionCurves(model, name)
        low, high = curves.compression_range()
        # Closer together near zero, where walls work.
        found = curves.interaction([*np.linspace(low, 0, 9), *(high * np.linspace(0, 1, SURFACE_POINTS)[1:] ** 2)])
        points = [
            (-n, m)
            for moments in (found.positive_moment, found.negative_moment)
            for n, m in zip(found.compression, moments, strict=True)
        ]
    scale = np.ptp(points, axis=0)
    return np.asarray(ConvexHull(points / scale).equations * [*(1 / scale), -1])


def _tendon_forces(model: Model, tendons: tuple[Bar, ...], depth: float) -> Floats:
    """What yielded tendons hold a dry joint down with, as a force on its axis: rocking on its +y edge, then its -y."""
    laws, forces = SectionLaws(model), np.zeros(2)
    for bar in tendons:
        levers = 1 + np.array([-2, 2]) * bar.at / depth
        forces += laws.material(bar.material, bar=True).yield_stress * bar.area * np.maximum(levers, 0)
    return forces


def limit_analysis(model: Model) -> Limit:
    """Rigid-plastic, in flexure and axial force alone, in the direction of the push."""
    from scipy import sparse
    from scipy.optimize import linprog

    if model.shared_floors:
        raise ModelError("limit analysis cannot take several walls that share floors. Give it one wall at a time.")
    model = model.replace({"options": {}})
    packed, names = pack(model), list(model.members)
    count, size = len(packed.length_scales) - 1, 3 * len(names)
    rows = np.broadcast_to(packed.equations.reshape(-1, 1, 6), (len(names), 3, 6))
    statics = sparse.coo_array(
        (np.ravel(packed.transforms), (rows.ravel(), np.repeat(range(size), 6))), (count + 1, size)
    )
    # A spring cannot yield, so it holds its direction as a support does.
    free = np.flatnonzero(packed.springs[:count] == 0)
    response = Solver(read_frame(packed), 1).elastic_response(packed.pattern.tolist())
    direction = np.sign(model.loading[1].reach * response[packed.control])
    if not abs(direction) == 1:
        raise ModelError("limit analysis has no answer: the lateral loads do not move the control.")
    # After the load factor, the unknowns are the forces that each diaphragm moves from its first node to the others.
    moves = [(floor.equations[0], other) for floor in packed.diaphragms for other in floor.equations[1:]]
    loads = np.zeros((count + 1, 1 + len(moves)))
    loads[:, 0] = packed.pattern
    for column, (first, other) in enumerate(moves, 1):
        loads[[first, other], column] = -packed.pattern_scale, packed.pattern_scale
    balance = sparse.hstack([statics.tocsr()[free], -direction * loads[free]])
    shared = [equation for floor in packed.diaphragms for equation in floor.equations]
    only_pushing = -np.sign(loads[shared, :1]) * loads[shared]

    surfaces = {name: _surface(model, name) for name in {name for layout in packed.layouts for name in layout.sections}}
    blocks, limits, places = [], [], []
    for name, layout in zip(names, packed.layouts, strict=True):
        block = []
        for number, (station, section) in enumerate(zip(layout.stations, layout.sections, strict=False)):
            a, b, c = surfaces[section].T
            end = 0 if number == 0 else 1 if number == layout.section_count - 1 else 2
            if end < 2 or station.moment or len(set(layout.sections)) > 1:
                block.append(np.transpose([a, b * station.statics_from, b * station.statics_to]))
                limits.append(c - a * station.axial - b * station.moment)
                places += [(name, ENDS[end])] * len(c)
        joint = model.members[name].rocking
        for contact in layout.stations[layout.section_count :]:
            if joint and contact.axial_length:
                arms, end = (
                    np.array([contact.statics_from, contact.statics_to]) * 2 / joint.depth,
                    int(contact.statics_to),
                )
                holding = _tendon_forces(model, tendons_at(model, name, ENDS[end]), joint.depth)
                block.append(np.array([[1, *arms], [1, *-arms]]) / (packed.gravity_scale or 1))
                limits.append((holding - contact.axial) / (packed.gravity_scale or 1))
                places += [(name, ENDS[end])] * 2
        blocks.append(sparse.coo_array(np.vstack(block)))
    yielding = sparse.block_diag([*blocks, sparse.coo_array(only_pushing)])
    bounds = [(0, 0) if hinged else (None, None) for hinges in packed.hinges for hinged in (False, *hinges)]
    # In N and mm the unknowns span nine powers of ten, so each is measured against its section's strength.
    lever = packed.span
    force = max([np.abs(s[:, 2] / np.hypot(s[:, 0], s[:, 1] * lever)).max(initial=0) for s in surfaces.values()]) or 1.0
    units = sparse.diags_array(
        [force, force * lever, force * lever] * len(names) + [force / packed.pattern_scale] * loads.shape[1]
    )
    per_row = 1 / (force * packed.length_scales[free])
    equations = sparse.diags_array(per_row) @ balance @ units
    found = linprog(
        [0] * size + [-1] + [0] * len(moves),
        yielding @ units,
        np.concatenate([*limits, np.zeros(len(shared))]),
        equations,
        per_row * packed.gravity[free],
        [*bounds, (0, None), *[(None, None)] * len(moves)],
    )
    if found.status:
        tabled = any(len(getattr(model.sections[name], "curves", ())) > 1 for name in surfaces)
        causes = {
            2: "the gravity load does not fit within the N-M surfaces" + ", which end at a table's last curve" * tabled,
            3: "elastic members leave the frame with no mechanism",
        }
        raise ModelError(f"limit analysis has no answer: {causes.get(found.status, found.message)}.")

    work = dict.fromkeys(places, 0.0)
    for place, share in zip(places, np.abs(found.ineqlin.marginals).tolist(), strict=False):
        work[place] += share
    motion = np.zeros(count + 1)
    motion[free] = found.eqlin.marginals * per_row
    motion *= np.sign(direction * motion @ packed.pattern)
    moved, factor = motion[packed.nodes.equations], float(direction * found.x[size] * force / packed.pattern_scale)
    return Limit(
        factor,
        factor * float(packed.nodes.pattern[:, 0].sum()),
        [place for place, share in work.items() if share > 1e-6 * max(work.values())],
        moved / (np.abs(moved[:, :2]).max() or 1),
    )
