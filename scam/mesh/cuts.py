"""Section cuts: the forces and the motion of the base, the floors, and each pier and spandrel."""

import math

import numpy as np

from scam.arrays import Floats, Indices
from scam.mesh.sparse import Row, Sparse
from scam.mesh.structure import Structure
from scam.walls.mesh_layout import MeshLayout

# The corners on the side of an element that is nearer to a member's `from` face, and to its `to` face.
_SIDES = {True: ([0, 1], [3, 2]), False: ([0, 3], [1, 2])}
_NEAR, _FAR = (1 + 1 / math.sqrt(3)) / 2, (1 - 1 / math.sqrt(3)) / 2
# From an element's five stresses to its eight nodal forces, as in forces.h: by its height, and by its width.
_BY_HEIGHT, _BY_WIDTH = np.zeros((2, 8, 5))
_BY_HEIGHT[0::2, :2] = [[-_NEAR, -_FAR], [_NEAR, _FAR], [_FAR, _NEAR], [-_FAR, -_NEAR]]
_BY_WIDTH[1::2, 2:4] = [[-_NEAR, -_FAR], [-_FAR, -_NEAR], [_FAR, _NEAR], [_NEAR, _FAR]]
_BY_WIDTH[0::2, 4], _BY_HEIGHT[1::2, 4] = [-0.5, -0.5, 0.5, 0.5], [-0.5, 0.5, 0.5, -0.5]


class Cuts:
    """The forces are sums of nodal forces, so they are in equilibrium on any mesh. Signs are those of the frame."""

    def __init__(self, structure: Structure, layout: MeshLayout) -> None:
        self._structure, self._layout, grid = structure, layout, structure.grid
        elements, corners = np.nonzero(np.isin(grid.elements, grid.held_nodes))
        middle = np.array([grid.xs[[0, -1]].mean(), 0])
        forces = self._resultants(elements, corners, middle)
        motions = []
        for nodes, shares in structure.lines:
            motions += [(2 * nodes, shares), (2 * nodes + 1, shares), _rotation(layout, nodes, shares, upright=True)]
        for name in layout.members:
            forces += self._member_forces(name)
            motions += self._curvatures(name)
        summed, packed, count = Sparse.of(forces, 8 * len(grid.elements)), structure.packed, len(grid.elements)
        width, height, thickness = packed.sizes.T[:, :, None, None]
        blocks = thickness * (height * _BY_HEIGHT + width * _BY_WIDTH)
        self._by_stress = summed @ _onto_nodes(np.arange(count), blocks, count)
        by_bar = packed.bar_coefficients * packed.bar_numbers[:, :1]
        self._by_bar = summed @ _onto_nodes(packed.bar_element, by_bar[:, :, None], count)
        self._stresses, self._passes = np.zeros((count, 5)), 0
        self._last: Floats = np.zeros(len(forces))
        self._by_motion = Sparse.of(motions, 2 * len(grid.nodes))
        x, y = (grid.nodes[grid.held_nodes] - middle).T
        self._held: Indices = np.append(2 * grid.held_nodes, 2 * grid.held_nodes + 1)
        self._by_held = np.block([[np.ones(len(x)), 0 * x], [0 * x, np.ones(len(x))], [-y, x]])
        # What a rod presses onto the foundation, it also pulls out of it.
        self._by_tie = np.reshape([self.on_base(tie.pulls) for tie in structure.ties], (-1, 3)).T
        self.held_weight = self.on_base(-structure.nodal_gravity)

    def histories(self, displacements: Floats, ties: Floats) -> dict[str, Floats]:
        """Of one step. The base comes first among the nodes, and its moment is about the middle of the wall."""
        forces = self._forces()
        motions, floors = self._by_motion.times(displacements.ravel()), 3 * len(self._layout.levels)
        members = forces[3:].reshape(-1, 4)
        moved, reactions = np.zeros((2, 1 + len(self._layout.levels), 3))
        moved[1:], reactions[0] = motions[:floors].reshape(-1, 3), forces[:3] + self._by_tie.dot(ties)
        return {
            "nodes/displacement": moved,
            "nodes/reaction": reactions,
            "members/axial_force": members[:, 0],
            "members/shear_force": members[:, 1],
            "members/moment": members[:, 2:],
            "members/curvature": motions[floors:].reshape(-1, 2),
        }

    def member_forces(self) -> Floats:
        """(members, 4): N, V and the two moments, at the end of the last pass."""
        return self._forces()[3:].reshape(-1, 4)

    def _forces(self) -> Floats:
        mesh = self._structure.mesh
        if self._passes != mesh.passes:
            mesh.elements.balanced_stresses(self._stresses)
            self._last = self._by_stress.times(self._stresses.ravel()) + self._by_bar.times(mesh.bars.stresses)
            self._passes = mesh.passes
        return self._last.copy()

    def on_base(self, forces: Floats) -> Floats:
        """The resultant of these nodal forces on the held nodes."""
        return np.asarray(self._by_held.dot(forces.take(self._held)))

    def _resultants(self, elements: Indices, corners: Indices, about: Floats) -> list[Row]:
        """Fx, Fy and the anticlockwise moment that act on these corners of these elements."""
        places, ones = 8 * elements + 2 * corners, np.ones(len(elements))
        x, y = (self._layout.points[self._layout.elements[elements, corners]] - about).T
        return [(places, ones), (places + 1, ones), (np.append(places, places + 1), np.append(-y, x))]

    def _member_forces(self, name: str) -> list[Row]:
        (box, upright), slices = self._layout.members[name], self._layout.slices(name)
        middle = np.array([box.x0 + box.x1, box.y0 + box.y1]) / 2

        def cut(elements: Indices, side: int) -> list[Row]:
            corners, about = _SIDES[upright][side], middle.copy()
            about[int(upright)] = self._layout.points[self._layout.elements[elements[0], corners[0]], int(upright)]
            return self._resultants(elements.repeat(2), np.tile(corners, len(elements)), about)

        # With an even number of slices, the mean of the two at mid-span.
        fx, fy, _ = cut(np.append(slices[len(slices) // 2], slices[(len(slices) - 1) // 2]), 1)
        axial, shear = (_times(fy, 0.5), _times(fx, 0.5)) if upright else (_times(fx, 0.5), _times(fy, -0.5))
        return [axial, shear, _times(cut(slices[0], 0)[2], -1), cut(slices[-1], 1)[2]]

    def _curvatures(self, name: str) -> list[Row]:
        """Over the slice at each face."""
        layout, upright, found = self._layout, self._layout.members[name].upright, []
        slices = layout.slices(name)
        for elements in (slices[0], slices[-1]):
            sizes = np.ptp(layout.points[layout.elements[elements]], axis=1)
            shares, length = sizes[:, int(not upright)].repeat(2), sizes[0, int(upright)]
            near, far = (
                _rotation(layout, layout.elements[elements][:, side].ravel(), shares, upright=upright)
                for side in _SIDES[upright]
            )
            found.append((np.append(near[0], far[0]), np.append(-near[1], far[1]) / length))
        return found


def end_rotations(layout: MeshLayout) -> Sparse:
    """From the displacements of the nodes to the two basic rotations of each member, as the frame has them."""
    rows = []
    for name, (box, upright) in layout.members.items():
        slices, length = layout.slices(name), box.y1 - box.y0 if upright else box.x1 - box.x0
        turns, chords = [], []
        for elements, corners, sign in zip((slices[0], slices[-1]), _SIDES[upright], (-1, 1), strict=True):
            nodes = layout.elements[elements][:, corners].ravel()
            shares = np.ptp(layout.points[layout.elements[elements]], axis=1)[:, int(not upright)].repeat(2)
            turns.append(_rotation(layout, nodes, shares, upright=upright))
            across = -sign if upright else sign
            chords.append((2 * nodes + int(not upright), across * shares / (shares.sum() * length)))
        rows += [_sum(*chords, _times(turns[0], -1)), _sum(turns[1], *(_times(chord, -1) for chord in chords))]
    return Sparse.of(rows, 2 * len(layout.points))


def _rotation(layout: MeshLayout, nodes: Indices, shares: Floats, *, upright: bool) -> Row:
    """Of the straight line that fits these nodes best. It lies across a pier if `upright`."""
    places = layout.points[nodes, int(not upright)]
    arms = places - shares @ places / shares.sum()
    return 2 * nodes + int(upright), (1 if upright else -1) * shares * arms / (shares @ arms**2)


def _times(row: Row, factor: float) -> Row:
    return row[0], factor * row[1]


def _sum(*rows: Row) -> Row:
    return np.concatenate([row[0] for row in rows]), np.concatenate([row[1] for row in rows])


def _onto_nodes(hosts: Indices, blocks: Floats, count: int) -> Sparse:
    """Each of the `blocks` leads from its own stresses to the eight nodal forces of its host among `count` elements."""
    block, force, stress = np.nonzero(blocks)
    shape = 8 * count, len(blocks) * blocks.shape[2]
    return Sparse(8 * hosts[block] + force, block * blocks.shape[2] + stress, blocks[block, force, stress], shape)
