"""Runs the pushover of a meshed wall in blocks of steps."""

import math
import time
from collections.abc import Callable
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from scam.arrays import Floats
from scam.engine import Block, MemberLimit, Status
from scam.errors import ModelError, Problem
from scam.mesh.cuts import Cuts
from scam.mesh.pushing import Ending, Pusher
from scam.mesh.recording import Recorder
from scam.mesh.structure import Structure
from scam.mesh.weakening import Weakening
from scam.model.model import Model
from scam.model.settings import Pushover, WallPushover
from scam.walls.mesh_layout import MemberBox, MeshLayout
from scam.walls.vibration import floor_modes

# A block ends at this many numbers or seconds, so memory stays flat and progress stays fresh.
_BLOCK_VALUES, _BLOCK_SECONDS = 2_000_000, 0.3
# Whatever steps are asked for, the first is at most this drift, and none adds more than this share to the push.
_FIRST_DRIFT, _GROWTH = 2e-5, 0.25
# Of the peak. Cracked elements keep a trace of stiffness, so the load may never fall quite to nothing.
_NO_STRENGTH = 0.01
# The last step is repeated while the roof springs back from it.
_MAX_LANDINGS = 50


class Analysis:
    """One pushover. Call `advance` until it is `finished`."""

    def __init__(
        self,
        model: Model,
        members_of: Callable[[Model], dict[str, MemberBox]],
        limits_of: Callable[[Model], dict[str, MemberLimit]],
    ) -> None:
        if model.is_cyclic:
            message = "the mesh makes only one push. Use the frame for reversed cycles, or give a `drift`."
            raise ModelError([Problem(("pushover", "protocol"), message)])
        self.structure = structure = Structure(model)
        assert isinstance(model.pushover, WallPushover)
        self._push, self._unit = model.pushover, model.unit_system.length
        self._to = self._push.reach * float(structure.levels[-1])
        self._targets = _targets(self._push, self._to, structure.levels[-1])
        self.layout = layout = _layout_of(structure, self._push, members_of(model))
        cuts, self._stop = Cuts(structure, layout), False
        weakening = Weakening(structure, layout, cuts, limits_of(model))
        self._pusher = Pusher(structure, layout.pattern, model.options, weakening, lambda: self._stop)
        self._recorder = Recorder(structure, layout, cuts, weakening)
        self._ending: tuple[Status, str] | None = None
        self._next, self._landings, self._displacement = 0, 0, 0.0

    @property
    def finished(self) -> bool:
        return self._ending is not None

    @property
    def progress(self) -> float:
        """The share of the push that is done."""
        return self._displacement / self._to

    @property
    def numbers(self) -> int:
        """In the whole result."""
        return self._recorder.numbers_in_a_step * len(self._targets)

    def stop(self) -> None:
        """End the run within about a second. A signal handler or another thread may call this."""
        self._stop = True

    def status(self) -> tuple[Status, str]:
        """The status, and a sentence that explains it."""
        return self._ending or ("interrupted", f"Interrupted at {self._where}.")

    def advance(self) -> Block:
        start = time.monotonic()
        # NumPy's products here are too small to share among threads, and a study already uses every core.
        with _blas().limit(limits=1, user_api="blas"):
            for _ in range(_BLOCK_VALUES // self._recorder.numbers_in_a_step + 1):
                self._ending = self._step() if self._recorder.steps else self._gravity()
                if self._ending or time.monotonic() - start > _BLOCK_SECONDS:
                    break
        return self._recorder.take()

    @property
    def _where(self) -> str:
        if self._pusher.gravity < 1:
            loads = "gravity and concentrated loads" if self.structure.built.loads else "gravity load"
            return f"{self._pusher.gravity:.0%} of the {loads}"
        return f"{self._displacement:.6g} {self._unit}"

    def _gravity(self) -> tuple[Status, str] | None:
        if ending := self._pusher.apply_gravity():
            return self._stopped_by(ending)
        self._recorder.record(self._pusher)
        self._pusher.start_push(self.layout.flexibility @ self.layout.pattern)
        return None

    def _step(self) -> tuple[Status, str] | None:
        pusher, sign, last = self._pusher, math.copysign(1, self._to), self._next == len(self._targets) - 1
        target = float(self._targets[self._next])
        size = target - abs(self._displacement)
        if ending := pusher.push_to(sign * target, size * (1e-6 if last else 0.3)):
            return self._stopped_by(ending)
        if pusher.peak <= 0:
            self._recorder.collapse()
            return "collapsed", "The wall buckles under its own loads, so it has no lateral strength."
        roof = pusher.roof
        # The roof may have sprung past the next targets too.
        self._next = max(self._next + 1, int(self._targets.searchsorted(sign * roof + 0.3 * size)))
        self._landings += last
        last = sign * roof >= (1 - 1e-4) * self._targets[-1]
        self._next = min(self._next, len(self._targets) - 1)
        # While a part of the wall gives way, the roof may move back. The curve shows that as a drop.
        if recorded := last or sign * (roof - self._displacement) > 0:
            self._displacement = roof
            self._recorder.record(pusher)
        if sign * pusher.base_shear <= max(self._push.collapse_at, _NO_STRENGTH) * pusher.peak:
            share = self._push.collapse_at
            left = f"Less than {share:.0%} of the peak" if share else "No lateral strength"
            self._recorder.collapse()
            return "collapsed", f"{left} is left {'at' if recorded else 'beyond'} {self._where}."
        if self._landings > _MAX_LANDINGS and not last:
            return "not_converged", f"Beyond {self._where} a part of the wall moves on, and the top floor does not."
        return ("reached", f"Reached {self._where}.") if last else None

    def _stopped_by(self, ending: Ending) -> tuple[Status, str]:
        if ending == Ending.FELL:
            event = self._recorder.collapse()
            place = f"'{event.member}'" if event.member else "the wall"
            cause = f"The wall falls under its own loads beyond {self._where}."
            return "collapsed", f"{cause} It gives way in {place} at ({event.x:.4g}, {event.y:.4g})."
        if ending == Ending.NOT_CONVERGED:
            return "not_converged", f"No equilibrium was found beyond {self._where}. Raise options.max_iterations."
        return self.status()


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()


def _targets(push: WallPushover, to: float, height: float) -> Floats:
    try:
        asked = Pushover(control="roof", to=to, step=push.step).targets()
    except ModelError as error:
        raise ModelError([Problem(("pushover", *p.path), p.message) for p in error.problems]) from None
    found = [float(min(_FIRST_DRIFT * height, asked[0]))]
    for target in asked.tolist():
        while found[-1] * (1 + 1.5 * _GROWTH) < target:
            found.append(found[-1] * (1 + _GROWTH))
        found += [target] * (target > found[-1])
    return np.array(found)


def _layout_of(structure: Structure, push: WallPushover, members: dict[str, MemberBox]) -> MeshLayout:
    weights, flexibility, segments = structure.weights, structure.flexibility(), structure.segments
    if not weights.any():
        raise ModelError([Problem(("pushover", "pattern"), "gives no force: no floor has a weight.")])
    shape = structure.levels if push.pattern == "triangular" else np.ones(len(weights))
    if push.pattern == "mode":
        _, shapes, shares = floor_modes(flexibility, weights)
        shape = shapes[shares.argmax()]
    rods = structure.rod_segments
    ties = [structure.ties[line] for line in rods.line]
    return MeshLayout(
        points=structure.grid.nodes,
        elements=structure.grid.elements,
        thickness=structure.packed.sizes[:, 2],
        bars=np.concatenate([segments.ends, rods.ends]),
        bar_element=np.append(segments.element, rods.element),
        bar_area=np.append(structure.packed.bar_numbers[:, 0] / segments.lengths, [tie.bar.area for tie in ties]),
        bar_yield_strain=np.append(structure.packed.bar_yield_strain, [tie.yield_strain for tie in ties]),
        levels=structure.levels,
        weights=weights,
        pattern=weights * shape / (weights @ shape),
        flexibility=flexibility,
        members=members,
    )
