"""The piers and spandrels of a mesh lose strength at their deformation limits, as those of the frame do.

Forces at its two faces take over the share of a member's moments that it has lost. So it goes on deforming in its
own way, and the rest of the wall feels only what is left.
"""

from collections.abc import Mapping

import numpy as np

from scam.arrays import Floats
from scam.engine import MemberLimit
from scam.mesh.cuts import Cuts, end_rotations
from scam.mesh.structure import Structure
from scam.walls.mesh_layout import MeshLayout

# As in degradation.pyx.
_START, _TRACE, _NEGLIGIBLE = 0.8, 0.002, 2e-4
_HALVES = np.array([-0.5, 0.5])


class Weakening:
    """Arrays are by member. `shares` are those of their moments that they keep."""

    def __init__(self, structure: Structure, layout: MeshLayout, cuts: Cuts, rules: Mapping[str, MemberLimit]) -> None:
        self._structure, self._cuts, self._names = structure, cuts, list(layout.members)
        self._rules = [rules.get(name) for name in self._names]
        self._by_motion = by_motion = end_rotations(layout)
        # The same from the solver's displacements.
        self._by_equation = by_motion._replace(
            columns=structure.packed.node_equations.ravel()[by_motion.columns],
            shape=(by_motion.shape[0], len(structure.gravity)),
        )
        self._sway_shares = np.array([rule.sway_share if rule else 1 for rule in self._rules])
        places = {name: place for place, name in enumerate(self._names)}
        self._wholes = [
            (number, face, [places[piece.name] for piece in pieces], np.array([piece[2:] for piece in pieces]))
            for number, rule in enumerate(self._rules)
            for face, pieces in enumerate(rule.pieces if rule else ())
            if pieces and all(piece.name in places for piece in pieces)
        ]
        self._furthest, self._limits = np.zeros(len(self._names)), np.full(len(self._names), np.inf)
        self._reasons, self._reported = dict[int, str](), set[int]()
        self.shares = np.ones(len(self._names))
        self.nodal_forces: Floats = np.zeros(structure.grid.nodes.shape)
        self.loads: Floats = np.zeros(len(structure.gravity))

    def _rotations(self) -> Floats:
        """(members, 2): the chord rotations at the faces."""
        first, second = self._by_equation.times(self._structure.solver.displacements).reshape(-1, 2).T
        bent, swayed = (first + second)[:, None] / 2, (second - first)[:, None] * _HALVES
        found = np.abs(bent + swayed * self._sway_shares[:, None])
        for number, face, pieces, weights in self._wholes:
            whole = (weights * (bent[pieces] + swayed[pieces] * self._sway_shares[pieces].sum())).sum()
            found[number, face] = max(found[number, face], abs(whole))
        return np.asarray(found)

    def update(self) -> float:
        """After a pass. Returns the change in the shear that the forces take over."""
        if not self._reasons:
            return 0
        forces, rotations = self._cuts.member_forces(), np.maximum(self._rotations().max(axis=1), self._furthest)
        for number in self._reasons:
            rule, beyond = self._rules[number], max(rotations[number] / self._limits[number] - _START, 0)
            assert rule
            self.shares[number] = max(
                1 - beyond, min(rule.residual, rule.residual + rule.end - _START - beyond), _TRACE
            )
        before, lost = self.nodal_forces, (1 - self.shares)[:, None] * forces[:, 2:]
        self.nodal_forces = self._by_motion.transposed().times(lost.ravel()).reshape(-1, 2)
        self.loads = self._by_equation.transposed().times(lost.ravel())
        return float(np.abs(self.nodal_forces[:, 0] - before[:, 0]).sum() / 2)

    def commit(self) -> list[tuple[str, str, float]]:
        """After a step. Returns the name, the rule and the limit of each member that has now passed its limit."""
        rotations = self._rotations()
        largest = rotations.max(axis=1)
        growing = np.flatnonzero((largest > np.maximum(self._furthest, _NEGLIGIBLE)) & (self._limits == np.inf))
        forces = self._cuts.member_forces() if len(growing) else np.zeros((0, 4))
        for number in growing.tolist():
            if rule := self._rules[number]:
                (axial, shear, *moments), face = forces[number].tolist(), int(rotations[number].argmax())
                span = max(map(abs, moments)) / (abs(shear) or 1e-300)
                limit, reason = rule.at(-axial, abs(shear), span, moments[face])
                if largest[number] >= _START * limit:
                    # A limit that falls suddenly, as at a late shear failure, gives no sudden loss.
                    self._limits[number] = max(limit, largest[number])
                    self._reasons[number] = reason
        self._furthest = np.maximum(self._furthest, largest)
        passed = [n for n in self._reasons if self._furthest[n] >= self._limits[n] and n not in self._reported]
        self._reported.update(passed)
        return [(self._names[n], self._reasons[n], float(self._limits[n])) for n in passed]
