"""Runs a pushover in blocks of steps."""

import math
from dataclasses import replace

import numpy as np

from scam._kernel.frame import Outcome, Recorder, ReportSolver, Solver, Stepper, read_frame
from scam.arrays import Floats
from scam.engine import ENDS, KINDS, Block, Event, Status
from scam.errors import ModelError, Problem
from scam.frame.packing import pack
from scam.model.model import Model

# A block ends at this many numbers or this much work, so memory stays flat and progress stays fresh.
_BLOCK_VALUES = 500_000
_BLOCK_MEMBER_ITERATIONS = 400_000
# Of the peak. A member that has passed its deformation limit keeps a trace of strength.
_NO_STRENGTH = 0.01


class Analysis:
    """One pushover. Call `advance` until it is `finished`."""

    def __init__(self, model: Model) -> None:
        packed = pack(model)
        self._model, self._members, self._settings = model, list(model.members), model.loading[1]
        self._total_force = float(packed.nodes.pattern[:, 0].sum())
        frame = read_frame(packed)
        self.solver = (ReportSolver if model.options.scheme == "report" else Solver)(
            frame, model.options.max_iterations
        )
        self._pattern, self._control = packed.pattern.tolist(), packed.control
        moved = np.abs(self.solver.elastic_response(self._pattern)) * packed.length_scales
        if not moved[packed.control] > 1e-10 * moved.max():
            message = (
                f"the lateral loads do not move node '{self._settings.control}' in {self._settings.dof}. "
                "Control a direction that they do move."
            )
            raise ModelError([Problem(("pushover", "control"), message)])
        targets = self._settings.targets()
        rows = min(_BLOCK_VALUES // (6 * len(model.nodes) + 6 * len(self._members)), 2 * len(targets) + 100)
        self._recorder = Recorder(frame, packed.nodes, rows)
        self._rules = [layout.degradation.rules if layout.degradation else None for layout in packed.layouts]
        least = max(self._settings.collapse_at, _NO_STRENGTH * any(self._rules))
        self._stepper = Stepper(self.solver, self._recorder, self._settings.places(), targets, least)
        self._displacement, self._travel, self._steps = 0.0, float(targets[-1]), len(targets)

    @property
    def finished(self) -> bool:
        return self._stepper.outcome != Outcome.RUNNING

    @property
    def progress(self) -> float:
        """The share of the push that is done."""
        return self._stepper.pushed / self._travel

    @property
    def numbers(self) -> int:
        """In the whole result."""
        return 6 * (len(self._model.nodes) + len(self._members)) * self._steps

    def stop(self) -> None:
        """End the run at its next iteration. A signal handler or another thread may call this."""
        self.solver.stop = True

    def gravity_flexibility(self) -> tuple[float, list[Event]]:
        """Apply gravity alone. Gives how far the tangent then lets the pattern move the control: NaN if it fell."""
        events = []
        while not self.finished and self._stepper.gravity < 1:
            events += self.advance(1).events
        return math.nan if self.finished else self.solver.elastic_response(self._pattern)[self._control], events

    def advance(self, iterations: int = 0) -> Block:
        self._stepper.advance(iterations or _BLOCK_MEMBER_ITERATIONS // len(self._members) + 1)
        if self.solver.interruption and not isinstance(self.solver.interruption, KeyboardInterrupt):
            raise self.solver.interruption
        rows, events = self._recorder.take()
        steps, nodes, members = len(rows), len(self._model.nodes), len(self._members)
        if steps:
            self._displacement = float(rows[-1, 0])
        a, b = 3 + 3 * nodes, 3 + 6 * nodes
        histories = {
            "curve/displacement": rows[:, 0] + 0.0,
            "curve/base_shear": rows[:, 1] * self._total_force + 0.0,
            "curve/load_factor": rows[:, 1].copy(),
            "curve/residual": rows[:, 2].copy(),
            "nodes/displacement": rows[:, 3:a].reshape(steps, nodes, 3),
            "nodes/reaction": rows[:, a:b].reshape(steps, nodes, 3),
            "members/axial_force": rows[:, b : b + members],
            "members/shear_force": rows[:, b + members : b + 2 * members],
            "members/moment": rows[:, b + 2 * members : b + 4 * members].reshape(steps, members, 2),
            "members/curvature": rows[:, b + 4 * members :].reshape(steps, members, 2),
        }
        return Block(histories, self._events(events))

    def _events(self, rows: Floats) -> list[Event]:
        """Rows are step, member, end, kind, displacement, load factor, and the shares of gravity and of the step.

        Then come the member's deformation limit, and 1 if shear set that.
        """
        # Rounded, so that events which happen together keep one order.
        when = np.round(rows[:, 7] if self._model.is_cyclic else rows[:, 4] / self._settings.reach, 9)
        if self._model.is_cyclic:
            when += rows[:, 3] == KINDS.index("collapse")
        order = np.lexsort((rows[:, 2], rows[:, 1], rows[:, 3], when, rows[:, 6].round(9), rows[:, 0]))
        rows, names = rows[order], self._members
        steps, members, ends, kinds = rows[:, :4].T.astype(int).tolist()
        shears, displacements = (rows[:, 5] * self._total_force + 0.0).tolist(), (rows[:, 4] + 0.0).tolist()
        places = [names[i] for i in members], [ENDS[i] for i in ends], [KINDS[i] for i in kinds]
        events = list(map(Event, steps, *places, shears, displacements))
        for i, event in enumerate(events):
            if event.kind == "deformation_limit" and (rules := self._rules[members[i]]):
                events[i] = replace(event, rule=rules[int(rows[i, 9])], limit=float(rows[i, 8]))
        return events

    def status(self) -> tuple[Status, str]:
        """The status, and a sentence that explains it."""
        where = f"{self._displacement:.6g} {self._model.control_unit}"
        if self._stepper.gravity < 1:
            where = f"{self._stepper.gravity:.1%} of the gravity load"
        worst = f"The largest unbalance is in member '{self._members[self._stepper.worst_member]}'."
        match self._stepper.outcome:
            case Outcome.REACHED:
                return "reached", "Reached the end of the protocol." if self._model.is_cyclic else f"Reached {where}."
            case Outcome.NO_LATERAL_STRENGTH:
                share = self._settings.collapse_at
                left = f"Less than {share:.0%} of the peak" if share else "No lateral strength"
                return "collapsed", f"{left} is left at {where}."
            case Outcome.SQUASHED:
                return "collapsed", f"Member '{self._members[self._stepper.worst_member]}' is squashed beyond {where}."
            case Outcome.GRAVITY_NOT_CARRIED:
                return "collapsed", f"The frame falls under its own loads beyond {where}."
            case Outcome.BUCKLED:
                return "collapsed", f"The frame buckles under its own loads, at {where}."
            case Outcome.BROKE_AWAY:
                return "collapsed", f"Part of the frame fails, and sways away from the control, beyond {where}."
            case Outcome.UNCONTROLLED:
                return "not_converged", (
                    f"Beyond {where} a mechanism forms that does not move node '{self._settings.control}'. "
                    f"Control a node that it does move, such as the roof. {worst}"
                )
            case Outcome.NOT_CONVERGED:
                return "not_converged", f"No equilibrium was found beyond {where}. {worst}"
        return "interrupted", f"Interrupted at {where}."


def gravity_state(model: Model) -> dict[str, Floats] | None:
    """Step 0 of each history; or None if the frame falls before it."""
    analysis = Analysis(model)
    while not analysis.finished:
        histories = analysis.advance(1).histories
        if len(histories["curve/displacement"]):
            return {path: values[0] for path, values in histories.items()}
    return None
