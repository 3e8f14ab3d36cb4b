"""Packs a meshed wall into the arrays that the kernel reads."""

from dataclasses import dataclass

import numpy as np

from scam._kernel.materials import Curve
from scam._kernel.mesh import dissect
from scam.arrays import Floats, Indices
from scam.materials.laws import stress_strain
from scam.materials.plane_stress import Solid, bed_joint_of, solid_of
from scam.materials.steel import strain_penetration
from scam.mesh.bars import Segments
from scam.mesh.bed_joints import bed_joints
from scam.mesh.grid import Grid
from scam.mesh.links import Link, Tie, footing_link
from scam.mesh.loading import Drive
from scam.model.model import Model
from scam.walls.built import BuiltWall

# In metres: how far to each side the strain is averaged that softens compression.
_AVERAGING = 0.2

Filter = tuple[Indices, Indices, Floats]


@dataclass(frozen=True)
class Packed:
    """Held directions all have the equation `equation_count`."""

    equation_count: int
    equations_across: int  # the wall, by the shorter way
    node_equations: Indices  # (nodes, 2)
    slots: Indices  # by equation: its place in the order of elimination
    # By element:
    equations: Indices  # 8
    sizes: Floats  # width, height and thickness
    solid_of: Indices
    joints: Floats  # a BedJoint, or zeros
    cells: Indices  # its place in the grid, by rows
    solids: list[Solid]
    filters: tuple[Filter, Filter]  # see assembly.pxd
    # By segment of bar:
    bar_element: Indices
    bar_curve: Indices
    bar_coefficients: Floats  # 8
    bar_numbers: Floats  # volume, prestrain, Bar.bonded and the fracture strain
    bar_yield_strain: Floats
    curves: list[Curve]
    # By spring. Those from each drive to its nodes come first, and then those along the drives.
    spring_ends: Indices
    spring_stiffness: Floats
    spring_rest: Floats
    spring_limit: Floats  # the stretch, with its sign, beyond which its force stays level; or 0
    links: list[Link]  # the ties, and then the footing, which has the last equation


def pack(
    model: Model, built: BuiltWall, grid: Grid, segments: Segments, drives: list[Drive], ties: list[Tie]
) -> Packed:
    units, fabric = model.unit_system, built.fabric
    by_node, by_drive, count, across = _number_equations(grid, drives, int(built.footing is not None))
    numbers, widths = fabric.on_grid(grid.xs, grid.ys)
    region_of, widths = numbers[grid.solid], widths[grid.solid]
    materials = [model.materials[region.material] for region in fabric.regions]
    jointed, clamping = bed_joints(model, built, grid, segments, region_of == 0, widths)
    jointed &= np.array([material.type == "masonry" for material in materials])[region_of]
    kinds = {material: (solid_of(material, units), solid_of(material, units, jointed=True)) for material in materials}
    joints = np.array([bed_joint_of(material, units, built.drawn.friction) for material in materials])[region_of]
    joints[:, 3] = clamping
    links = [tie.link(by_node) for tie in ties]
    if built.footing:
        links.append(footing_link(built.footing, built.whole_weight, built.floors[-1].level, count - 1))

    names = list(dict.fromkeys(bar.material for bar in built.bars))
    laws = [stress_strain(model.materials[name], units, bar=True) for name in names]
    curve_of = np.array([names.index(bar.material) for bar in built.bars], int)[segments.line]
    area, diameter = np.array([(bar.area, bar.diameter) for bar in built.bars]).reshape(-1, 2)[segments.line].T
    by_law = [(law.prestrain, law.fracture, law.yielding, strain_penetration(law, 1, units)) for law in laws]
    prestrain, fracture, yielding, penetration = np.reshape(by_law, (-1, 4))[curve_of].T
    free = built.drawn.debonded + (model.options.slip is not False) * penetration * diameter
    bonded = np.divide(segments.anchored, segments.anchored + free, np.ones(len(free)), where=segments.anchored > 0)

    springs = [np.column_stack([by_node[d.line.nodes, 0], own]) for d, own in zip(drives, by_drive, strict=True)]
    spring_ends = np.concatenate(springs + [np.column_stack([own[:-1], own[1:]]) for own in by_drive])
    return Packed(
        equation_count=count,
        equations_across=across,
        node_equations=by_node,
        slots=_slots(grid, by_node, drives, by_drive, count),
        equations=by_node[grid.elements].reshape(-1, 8),
        sizes=np.column_stack([grid.sizes, widths]),
        solid_of=2 * region_of + jointed,
        joints=joints * (jointed & (model.options.sliding is not False))[:, None],
        cells=grid.places[1] * (len(grid.xs) - 1) + grid.places[0],
        solids=[solid for material in materials for solid in kinds[material]],
        filters=(_filter(grid.xs, _AVERAGING / units.metres), _filter(grid.ys, _AVERAGING / units.metres)),
        bar_element=segments.element,
        bar_curve=curve_of,
        bar_coefficients=segments.coefficients,
        bar_numbers=np.column_stack([area * segments.lengths, prestrain, bonded, fracture]),
        bar_yield_strain=yielding,
        curves=[law.curve for law in laws],
        spring_ends=spring_ends,
        spring_stiffness=np.zeros(len(spring_ends)),
        spring_rest=np.zeros(len(spring_ends)),
        spring_limit=np.zeros(len(spring_ends)),
        links=links,
    )


def _filter(lines: Floats, reach: float) -> Filter:
    """Each cell takes the others by how much of them lies within reach of its centre."""
    centres = (lines[1:] + lines[:-1]) / 2
    firsts = (lines.searchsorted(centres - reach, "right") - 1).clip(0)
    counts = lines.searchsorted(centres + reach).clip(max=len(centres)) - firsts
    others = (firsts[:, None] + np.arange(counts.max())).clip(max=len(centres) - 1)
    low, high = (centres - reach)[:, None], (centres + reach)[:, None]
    return firsts, counts, np.minimum(lines[others + 1], high) - np.maximum(lines[others], low)


def _number_equations(grid: Grid, drives: list[Drive], more: int) -> tuple[Indices, list[Indices], int, int]:
    """By columns or by rows, whichever is the shorter way across. A drive has its own equation beside each node."""
    nodes = len(grid.nodes)
    owners = np.concatenate([np.repeat(np.arange(nodes), 2), *(drive.line.nodes for drive in drives)])
    free = np.ones(len(owners), bool)
    free[: 2 * nodes] = ~np.isin(owners[: 2 * nodes], grid.held_nodes)
    count, (x, y), found = int(free.sum()) + more, grid.nodes[owners[free]].T, []
    for order in (np.lexsort((y, x)), np.lexsort((x, y))):
        equations = np.full(len(owners), count)
        equations[np.flatnonzero(free)[order]] = np.arange(count - more)
        corners = equations[: 2 * nodes].reshape(-1, 2)[grid.elements].reshape(-1, 8)
        found.append((int((np.where(corners < count, corners, 0).max(axis=1) - corners.min(axis=1)).max()), equations))
    across, equations = min(found, key=lambda pair: pair[0])
    by_drive = np.split(equations[2 * nodes :], np.cumsum([len(drive.line.nodes) for drive in drives])[:-1])
    return equations[: 2 * nodes].reshape(-1, 2), by_drive, count, across


def _slots(grid: Grid, by_node: Indices, drives: list[Drive], by_drive: list[Indices], count: int) -> Indices:
    """The footing, whose equation belongs to no node, goes with the last one."""
    crossings = np.flatnonzero(grid.node_at >= 0)
    crossing_of = np.full(count + 1, crossings[-1])
    crossing_of[by_node] = crossings[:, None]
    for drive, own in zip(drives, by_drive, strict=True):
        crossing_of[own] = crossings[drive.line.nodes]
    order = np.argsort(crossing_of[:count], kind="stable")
    ordered, slots = crossing_of[order], np.empty(count, int)
    firsts = dissect(np.bincount(ordered, minlength=grid.node_at.size).reshape(grid.node_at.shape)).ravel()
    slots[order] = firsts[ordered] + np.arange(count) - ordered.searchsorted(ordered)
    return slots
