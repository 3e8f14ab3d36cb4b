"""A meshed wall with its floors, ready to be loaded."""

import numpy as np

from scam._kernel.mesh import Mesh, Minimiser
from scam.arrays import Floats
from scam.errors import ModelError, Problem
from scam.materials.plane_stress import solid_of
from scam.mesh.bars import embed
from scam.mesh.grid import default_size, grid_of
from scam.mesh.links import ties_of
from scam.mesh.loading import drives_of, floor_lines, gravity_forces
from scam.mesh.packing import pack
from scam.model.model import Model
from scam.walls.building import ONE_WALL_ONLY
from scam.walls.built import as_built
from scam.walls.foundation import Footing

# A floor's force is spread evenly, and soft springs to a rigid floor then move it to where the wall resists.
# A part of the wall that runs ahead of its floor by this share of the floor's displacement has shed all of its force.
_FLOOR_SLIP = 0.5
# A floor is this many times stiffer than its springs; and a tied one's springs than the wall.
_RIGID = 1e3


class Structure:
    """Vectors are by equation, with one more place for the held directions."""

    def __init__(self, model: Model) -> None:
        if model.walls:
            raise ModelError([Problem(("walls",), ONE_WALL_ONLY)])
        if not model.wall:
            message = "the mesh needs a `wall` as it is drawn. A frame has no outline, openings or bars to mesh."
            raise ModelError([Problem(("options", "method"), message)])
        size = model.options.mesh_size or default_size(as_built(model))
        # Too small a size is refused with the grid, and must not first fill the memory with steps.
        self.built = built = as_built(model).with_steps_of(max(size, 1e-3 * max(model.wall.size)))
        self.grid = grid = grid_of(built, size)
        self.segments, self.lines = embed(built.bars, grid), floor_lines(built, grid)
        self.drives = drives_of(built, grid, self.lines, model.unit_system.metres)
        strength = solid_of(model.materials[model.wall.material], model.unit_system).compressive_strength
        self.rod_segments = embed(built.rods, grid, bonded=False)
        self.ties = list(ties_of(model, built, grid, strength))
        self.packed = packed = pack(model, built, grid, self.segments, self.drives, self.ties)
        self.mesh = Mesh(packed)
        self.solver = Minimiser(self.mesh)
        self.weights, self.levels = built.seismic_weights, built.levels
        self.nodal_gravity = gravity_forces(built, grid, self.lines, strength, model.unit_system.metres)
        self.gravity = np.bincount(packed.node_equations.ravel(), self.nodal_gravity.ravel(), packed.equation_count + 1)

        # Each row gives a floor's mean sway. `_entries` spread a unit force on each floor over its drives.
        self.gauges, self._entries = np.zeros((2, len(self.lines), packed.equation_count + 1))
        for gauge, (nodes, shares) in zip(self.gauges, self.lines, strict=True):
            np.add.at(gauge, packed.node_equations[nodes, 0], shares)
        for floor, share, (nodes, shares) in self.drives:
            np.add.at(self._entries[floor], packed.node_equations[nodes, 0], share * shares)
        if built.footing:
            self.gauges[:, -2] = self._entries[:, -2] = self.levels / self.levels[-1]
            self.gravity[-2] = (self.nodal_gravity * self._turning(built.footing)).sum()
        self._spring_floor = np.concatenate([[drive.floor] * len(drive.line.nodes) for drive in self.drives])
        self._spring_share = np.concatenate([drive.share * drive.line.shares for drive in self.drives])
        self._link_floor = np.concatenate([[d.floor] * (len(d.line.nodes) - 1) for d in self.drives]).astype(int)
        self._membrane = packed.solids[0].modulus * built.drawn.thickness
        self.set_floor_springs(np.zeros(len(self.lines)))

    def _turning(self, footing: Footing) -> Floats:
        """(nodes, 2): how they move with a unit of the footing's own displacement."""
        x, y = self.grid.nodes.T
        return np.asarray(np.column_stack([y, footing.centre - x]) / self.levels[-1])

    @property
    def base_motion(self) -> Floats:
        """x, y and the rotation, at the middle of the footing."""
        if not (footing := self.built.footing):
            return np.zeros(3)
        rotation = -float(self.solver.displacements[-2] / self.levels[-1])
        return np.array([0, footing.rise(rotation, self.built.whole_weight), rotation])

    @property
    def node_displacements(self) -> Floats:
        """(nodes, 2), from the ground."""
        moved, footing = self.solver.displacements.take(self.packed.node_equations), self.built.footing
        return (
            moved + self.solver.displacements[-2] * self._turning(footing) + self.base_motion[:2] if footing else moved
        )

    def stress_rods(self, share: float) -> None:
        """They pull with this share of their force, however the wall moves, until they are anchored."""
        self.mesh.links.held_forces[: len(self.built.rods)] = [share * (rod.force or 0) for rod in self.built.rods]

    def anchor_rods(self) -> None:
        links, count = self.mesh.links, len(self.built.rods)
        links.rests[:count] = links.stretches[:count] - [tie.first_stretch for tie in self.ties[:count]]
        links.stretches[:count] -= links.rests[:count]
        links.held_forces[:] = np.nan

    def floor_forces(self, forces: Floats) -> Floats:
        """The load vector of these lateral forces, by floor."""
        return np.asarray(forces.dot(self._entries))

    def set_floor_springs(self, secants: Floats) -> None:
        """`secants` are each floor's force over its displacement."""
        stiffness = np.maximum(secants / _FLOOR_SLIP, 1e-7 * self._membrane)
        if self.built.drawn.tied_floors:
            stiffness = np.full(len(secants), _RIGID * self._membrane)
        self._stiffness, springs = stiffness, stiffness[self._spring_floor] * self._spring_share
        self.packed.spring_stiffness[:] = np.append(springs, _RIGID * stiffness[self._link_floor])

    def attach_floors(self) -> None:
        """The floors' springs count from the present state, so that they do not undo what gravity did."""
        if not self.built.drawn.tied_floors:
            u, (first, second) = self.solver.displacements, self.packed.spring_ends.T
            self.packed.spring_rest[:] = u[second] - u[first]

    def let_floors_only_push(self, forces: Floats) -> None:
        """A floor that also held a part of the wall back would be a tie that nobody has drawn."""
        if not self.built.drawn.tied_floors:
            self.packed.spring_limit[: len(self._spring_floor)] = (-forces / self._stiffness)[self._spring_floor]

    def flexibility(self) -> Floats:
        """(floors, floors): the mean sway of each under a unit force spread along another, with the present tangent."""
        self.solver.refresh()
        return np.array([self.gauges @ self.solver.tangent_response(gauge) for gauge in self.gauges])
