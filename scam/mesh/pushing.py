"""Applies gravity to a meshed wall, and pushes it one step at a time."""

import math
from collections.abc import Callable
from enum import Enum, auto

import numpy as np

from scam.arrays import Floats
from scam.mesh.structure import Structure
from scam.mesh.weakening import Weakening
from scam.model.settings import Options

# The norm of the unbalanced forces in an accepted state, over the greatest load so far.
TOLERANCE = 1e-4
# A wall that is in pieces converges slowly. After this many iterations a pass accepts more.
_PATIENCE, _LOOSE_TOLERANCE = 100, 1e-3
# Passes are repeated until the lowered strengths would change the load by less than this share of its peak.
LAG = 0.005
MAX_PASSES = 100
# From this pass of a step on, slip is never taken back. Friction may not settle otherwise.
SLIP_PASSES = 3
_MAX_AIMS = 4
_GRAVITY_STEPS = 2
# A wall has fallen when its load has sunk by this share of a storey, or any part of its load by the second.
_SINKING, _PART_SINKING = 0.03, 0.1
# On its way to equilibrium, a loose piece may swing far out, and take some hundreds of iterations to come back.
_LONGEST_SWING = 1000


class Ending(Enum):
    NOT_CONVERGED = auto()
    FELL = auto()
    STOPPED = auto()


class Pusher:
    """`pattern` has each floor's share of the base shear. Each method returns None, or why it could not finish."""

    def __init__(
        self, structure: Structure, pattern: Floats, options: Options, weakening: Weakening, stopped: Callable[[], bool]
    ) -> None:
        self._structure, self._solver, self._pattern = structure, structure.solver, pattern
        self._budget, self._weakening, self._stopped = options.max_iterations, weakening, stopped
        self._origin, self._last_move = np.zeros((2, len(structure.gravity)))
        self._weight = float(np.abs(structure.nodal_gravity).sum())
        self._geometric = _storey_p_delta(structure) * (options.p_delta is not False)
        self._scale = self._weight / 10
        self._stiffness = 0.0
        self._loaded = structure.packed.node_equations[structure.nodal_gravity[:, 1] < 0, 1]
        self.gravity = self.peak = self.base_shear = self.p_delta_shear = self.residual = 0.0
        # Small calls into the kernel, so that Ctrl-C is seen within about a second.
        self._batch = int(np.clip(1e10 / structure.mesh.matrix.operations, 2, 50))
        # The wider the mesh, the more iterations a factorisation is worth.
        self._solver.reuse = int(np.clip(structure.packed.equations_across / 12, 4, 30))

    @property
    def sway(self) -> Floats:
        """Of each floor, from the gravity state."""
        return np.asarray(self._structure.gauges @ (self._solver.displacements - self._origin))

    @property
    def roof(self) -> float:
        """The sway of the top floor."""
        return float(self._structure.gauges[-1].dot(self._solver.displacements - self._origin))

    def apply_gravity(self) -> Ending | None:
        structure, u = self._structure, self._solver.displacements
        for share in np.arange(1, _GRAVITY_STEPS + 1) / _GRAVITY_STEPS:
            structure.stress_rods(float(share))
            for _ in range(MAX_PASSES):
                self._solver.loads[:] = share * structure.gravity
                if ending := self._pass():
                    return ending
                self._solver.soften()
                if self._solver.residual <= LAG * self._scale / 10:
                    break
            self.gravity = float(share)
            structure.mesh.commit_slip()
        self._origin[:] = u
        structure.attach_floors()
        structure.anchor_rods()
        return None

    def start_push(self, elastic_sway: Floats) -> None:
        """`elastic_sway` is that of each floor under a unit base shear."""
        self._structure.set_floor_springs(np.abs(self._pattern / elastic_sway))
        self._solver.pattern[:] = self._structure.floor_forces(self._pattern)
        self._solver.refresh()
        self._last_move[:] = self._solver.response
        self._stiffness = float(1 / elastic_sway[-1])

    def push_to(self, target: float, precision: float) -> Ending | None:
        """Until the top floor is within `precision` of the target, or has sprung past it."""
        solver, u = self._solver, self._solver.displacements
        start, sign = u.copy(), math.copysign(1, target)
        guide, softenings, aims = self._last_move, 0, 0
        for _ in range(MAX_PASSES):
            if not (softenings and self._has_passed(target)):
                self._aim(guide, target)
            if ending := self._pass_with_floors(target):
                return ending
            guide, aims = solver.response, aims + 1
            arrived = abs(target - self.roof) <= precision or (softenings and self._has_passed(target))
            # Damage is not undone, so none is done until the roof is in its place.
            if arrived or aims > _MAX_AIMS:
                self.base_shear = solver.load_factor
                self.peak = max(self.peak, self.base_shear * sign)
                self._scale, softenings, aims = max(self._scale, self.peak), softenings + 1, 0
                change, relief = abs(solver.soften()), self._weakening.update()
                if relief <= LAG * self.peak and (change <= LAG * self.peak or self.base_shear * sign <= 0):
                    break
                if softenings >= SLIP_PASSES:
                    self._structure.mesh.commit_slip()
        self._structure.mesh.commit_slip()
        # A drop in load is no guide to the next step.
        self._last_move[:] = u - start if softenings < 4 and sign * solver.pattern.dot(u - start) > 0 else guide
        sway = np.maximum(np.abs(self.sway), 0.05 * abs(target))
        self._structure.set_floor_springs(np.abs(self._pattern) * self.peak / sway)
        return None

    def _has_passed(self, target: float) -> bool:
        """By so much that to move back would unload the wall."""
        return (self.roof - target) * math.copysign(1, target) * self._stiffness > LAG * self.peak

    def _aim(self, guide: Floats, target: float) -> None:
        """A pass holds the move that does work with the pattern. So that is set to bring the roof to its target."""
        work = self._solver.pattern.dot(guide)
        roof_for_work = min(max(self._structure.gauges[-1].dot(guide) / work, 0.5), 3)
        self._solver.displacements[:] += guide * ((target - self.roof) / work / roof_for_work)

    def _pass_with_floors(self, target: float) -> Ending | None:
        structure, by_p_delta = self._structure, self._geometric @ self.sway
        self._solver.loads[:] = structure.gravity + structure.floor_forces(by_p_delta) + self._weakening.loads
        structure.let_floors_only_push(self._pattern * (self.base_shear or self._stiffness * target))
        self.p_delta_shear = float(by_p_delta.sum())
        return self._pass()

    def _pass(self) -> Ending | None:
        solver, first = self._solver, self._solver.iterations
        while True:
            spent = solver.iterations - first
            tolerance = self._scale * (TOLERANCE if spent < _PATIENCE else _LOOSE_TOLERANCE)
            balanced = solver.minimise(tolerance, min(self._batch, self._budget - spent))
            stuck = solver.iterations - first >= self._budget or solver.residual == np.inf
            if (balanced or spent >= (2 * _PATIENCE if stuck else _LONGEST_SWING)) and self._has_fallen():
                return Ending.FELL
            if self._stopped():
                return Ending.STOPPED
            if balanced:
                self.residual = solver.residual / self._scale
                return None
            if stuck:
                return Ending.NOT_CONVERGED

    def _has_fallen(self) -> bool:
        structure, u = self._structure, self._solver.displacements
        storey = structure.levels[-1] / len(structure.levels)
        sunk, part_sunk = structure.gravity.dot(u) / self._weight, -u.take(self._loaded).min(initial=0)
        return bool(
            sunk > _SINKING * storey or part_sunk > _PART_SINKING * storey or np.abs(u).max() > structure.levels[-1]
        )


def _storey_p_delta(structure: Structure) -> Floats:
    """(floors, floors): the lateral forces by which the weight above each storey adds to that storey's sway."""
    levels, carried = np.append(0, structure.levels), structure.built.storey_weights
    drifts = np.eye(len(carried)) - np.eye(len(carried), k=-1)
    return np.asarray(drifts.T @ (drifts * (carried / np.diff(levels))[:, None]))
