"""Runs the pushes that a code asks for, and checks each."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from scam.assessment.acceptance.assumptions import assumptions_of
from scam.assessment.acceptance.facts import kind_of
from scam.assessment.acceptance.findings import LOSS, Case, Check, Verdict
from scam.assessment.acceptance.gauges import Gauge
from scam.assessment.acceptance.members import MemberChecks, matches
from scam.assessment.acceptance.pushes import pushes_of
from scam.assessment.acceptance.structure import Structure
from scam.engine import COMPLETED, Status
from scam.errors import ModelError
from scam.frame.idealisation import frame_of
from scam.model.acceptance import Acceptance
from scam.model.code_values import CodeValue, code_values
from scam.model.model import Model
from scam.results.result import Result
from scam.results.run_warnings import run_warnings
from scam.run import pushovers

# So that a run at the reported factor passes, whatever its rounding errors.
_MARGIN = 1 - 2e-6
# Of the target. The codes ask for a curve that goes this far.
_PUSH_BEYOND = 1.5
_FAR_FROM_LIMITS = 0.25
# By level, as FEMA 356, Table C1-3, has them for concrete frames.
_USUAL_DRIFTS = 0.01, 0.02, 0.04

# Verdicts, each after all that it follows from.
Earlier = list[tuple[object, Verdict]]


def verdict_of(
    model: Model, acceptance: Acceptance, own: Result, threads: int = 1, earlier: Earlier | None = None
) -> Verdict:
    """`own` is the model's own push. It serves as a case, if the code asks for that one.

    A model and its reverse mostly have one verdict. It is taken from `earlier`, or else added there.
    """
    earlier, grounds = [] if earlier is None else earlier, None
    judge = _Judge(acceptance, code_values(acceptance.code, acceptance.limits), own)
    assumptions: dict[str, str] = {}
    try:
        frame = frame_of(model) if own.mesh else own.model
        assumptions = assumptions_of(model, acceptance, {kind_of(frame, name) for name in frame.members})
        judge.warnings += _unmatched(acceptance, list(frame.members))
        if own.status == "interrupted":
            raise ModelError("it was interrupted.")
        pushes = dict(pushes_of(model, acceptance, frame))
        grounds = acceptance, pushes, set(own.warnings), assumptions, list(judge.warnings)
        if same := next((verdict for other, verdict in earlier if other == grounds), None):
            return same
        others = iter(pushovers([pushed for pushed in pushes.values() if pushed != model], threads))
        for name, pushed in pushes.items():
            judge.add(name, own if pushed == model else next(others))
    except ModelError as error:
        judge.obstacles.append(f"The checks could not be made: {error}")
    found = list(dict.fromkeys([*judge.warnings, *judge.last_warnings()]))
    obstacles = list(dict.fromkeys(judge.obstacles))
    verdict = Verdict(acceptance.code, acceptance.level, judge.cases, obstacles, assumptions, found, judge.status)
    earlier.append((grounds, verdict))
    return verdict


class _Judge:
    def __init__(self, acceptance: Acceptance, table: Mapping[str, CodeValue], own: Result) -> None:
        self._acceptance, self._table, self._told = acceptance, table, set(own.warnings)
        self.cases, self.obstacles, self.warnings = list[Case](), list[str](), list[str]()
        self.status: Status = "reached"
        self._used, self._doubts = set[str](), dict[str, dict[str, None]]()

    def add(self, name: str, result: Result) -> None:
        if result.status not in COMPLETED:
            self.status = result.status
            self.obstacles.append(f"A push ({name}) stopped short. {result.message}")
            return
        if not result.peak_base_shear:
            self.obstacles.append(f"The structure carries no lateral load. {result.message}")
            return
        frame = frame_of(result.model) if result.mesh else result.model
        has_masonry = any(
            (kind_of(frame, member) or "").startswith(("plain", "reinforced")) for member in frame.members
        )
        structure = Structure(result, self._acceptance, self._table, name, has_masonry=has_masonry)
        x, target = np.maximum.accumulate(structure.method.x), structure.method.target()
        checks = MemberChecks(result, frame, self._acceptance, self._table, x)
        gauges = list(checks.gauges(structure.ultimate))
        deciding = [gauge for gauge in gauges if not gauge.exempt]
        capacity, factor = structure.capacity(min((gauge.capacity for gauge in deciding), default=np.inf))
        at_capacity = _by_member(deciding, capacity, name)
        whole = structure.checks(capacity, structure.scale_for(capacity)) if capacity else []
        governing = max([*at_capacity, *whole], key=_rounded_ratio)
        first = max(at_capacity, key=_rounded_ratio).member if at_capacity else ""
        found = _by_member(gauges, target.displacement, name), structure.checks(target.displacement, 1)
        self.cases.append(Case(name, result, target, *found, capacity, factor * _MARGIN, governing, first))

        if checks.unruled or not deciding:
            which = f"No rule fits {_some(checks.unruled)}" if checks.unruled else "No member is checked"
            self.obstacles.append(f"{which}. Give a limit in acceptance.rotations.")
        if governing.mode == LOSS and at_capacity and max(check.ratio for check in at_capacity) < _FAR_FROM_LIMITS:
            self.warnings.append(
                "the structure loses strength long before any member reaches its limit. Look at the curve: if it only "
                "cracks there, and then holds, lower the tensile strength or acceptance.limits.residual_strength."
            )
        drift = (
            target.displacement * float(result.drift[-1] / result.displacement[-1]) if result.drift is not None else 0
        )
        if drift > (most := _USUAL_DRIFTS[self._acceptance.rank]) and self.cases[-1].ratio <= 1:
            self.warnings.append(f"the drift at the target is over {most:.0%}, and no rule here limits it. Check it.")
        self._used |= checks.used | structure.used
        for doubt, members in checks.doubts.items():
            self._doubts.setdefault(doubt, {}).update(dict.fromkeys(members))
        if result.mesh:
            missing = [m for m in frame.members if m not in result.mesh.members and kind_of(frame, m)]
            self._doubts |= {"no length in the mesh, and so no check": dict.fromkeys(missing)} if missing else {}
        new = [warning for warning in run_warnings(result) if warning[:40] not in {w[:40] for w in self._told}]
        self.warnings += [f"in one push ({name}), {warning}" for warning in new]
        self._told.update(new)
        if result.status == "reached" and target.displacement * _PUSH_BEYOND > x[-1] == structure.ultimate:
            self.warnings.append(
                f"the codes ask for a push to {_PUSH_BEYOND:g} times the target, and this one is shorter."
            )

    def last_warnings(self) -> Iterator[str]:
        for doubt, members in self._doubts.items():
            yield f"{_some(members)} {'has' if len(members) == 1 else 'have'} {doubt}."
        for key in self._acceptance.limits if self.cases else ():
            if key not in self._used:
                yield f"acceptance.limits.{key} is ignored: no check of these members at this level uses it."


def _rounded_ratio(check: Check) -> float:
    """So that rounding errors do not choose between members that are alike."""
    return float(f"{check.ratio:.6g}")


def _by_member(gauges: Iterable[Gauge], displacement: float, case: str) -> list[Check]:
    found: dict[str, Check] = {}
    for gauge in gauges:
        check = gauge.read(displacement, case)
        if gauge.member not in found or _rounded_ratio(check) > _rounded_ratio(found[gauge.member]):
            found[gauge.member] = check
    return list(found.values())


def _unmatched(acceptance: Acceptance, members: list[str]) -> Iterator[str]:
    for key, patterns in (("exempt", acceptance.exempt), ("rotations", acceptance.rotations)):
        for pattern in patterns:
            if not any(matches(name, [pattern]) for name in members):
                yield f"acceptance.{key}: '{pattern}' is ignored, because no member has that name."


def _some(names: Iterable[str]) -> str:
    quoted = [f"'{name}'" for name in dict.fromkeys(names)]
    return ", ".join(quoted[:4]) + (f" and {len(quoted) - 4} more" if quoted[4:] else "")
