"""Everything that scam can say of one wall, pushed one way."""

import os
import warnings
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any

import numpy as np

from scam.assessment.acceptance.findings import Verdict
from scam.assessment.acceptance.verdict import Earlier, verdict_of
from scam.assessment.asce41 import coefficient_method
from scam.assessment.bilinear import Bilinear, bilinear
from scam.assessment.capacity_design import REDUCTION, MemberCheck, capacity_design, flexural
from scam.assessment.n2 import n2_method
from scam.assessment.target import Target
from scam.assessment.vibration import modes_of
from scam.engine import COMPLETED
from scam.errors import ModelError, ModelWarning
from scam.frame.elastic import Modes
from scam.frame.idealisation import frame_of
from scam.frame.limit_analysis import Limit, limit_analysis
from scam.model.model import Model
from scam.results.result import Result
from scam.run import pushover


@dataclass(frozen=True)
class Assessment:
    """The seismic assessment of one model, pushed in one direction.

    A part that does not apply is None or empty.

    Attributes
    ----------
    result
        The pushover.
    modes
        The periods and mode shapes of the uncracked frame or mesh.
    limit
        The rigid-plastic collapse load in flexure. It is that of the frame, with either engine.
    bilinear
        The bilinear idealisation of the capacity curve. It is None if the push stopped early or has no base shear.
    capacity
        The capacity design checks of the members, in shear and in sliding. They too use the frame.
    targets
        The target displacements by ASCE 41 and by the N2 method. They need a `spectrum` in the model.
    omitted
        The reason why an analysis was left out, under the name of that analysis.
    verdict
        Whether the structure is acceptable, from the pushes that the code asks for. It needs `acceptance` in the model.
    reduction
        The strength reduction factor of the capacity design.
    """

    result: Result
    modes: Modes | None
    limit: Limit | None
    bilinear: Bilinear | None
    capacity: list[MemberCheck]
    targets: list[Target]
    omitted: dict[str, str]
    verdict: Verdict | None = None
    reduction: float = REDUCTION

    @property
    def warnings(self) -> list[str]:
        """The warnings about the target displacements and the verdict. Those about the push are in its result."""
        found = [warning for target in self.targets for warning in target.warnings]
        return [*found, *(self.verdict.warnings if self.verdict else ())]

    def summary(self) -> dict[str, Any]:
        """Summarise the assessment as plain data, as `scam assess --json` prints it.

        Returns
        -------
        dict
            The keys of `Result.summary`, and also `periods`, `limit`, `bilinear`, `capacity_design`, `targets`,
            `omitted` and `verdict`. Periods are in seconds, and the other numbers are in the units of the model.
        """
        lines, limit = self.bilinear, self.limit
        return self.result.summary() | {
            "periods": self.modes and self.modes.periods.tolist(),
            "limit": limit and {"base_shear": limit.base_shear, "hinges": limit.hinges},
            "bilinear": lines and asdict(lines) | {"stiffness": lines.stiffness, "ductility": lines.ductility},
            "capacity_design": [asdict(check) | {"passes": check.passes} for check in self.capacity],
            "targets": [asdict(target) for target in self.targets],
            "omitted": self.omitted,
            "verdict": self.verdict and self.verdict.summary(),
        }


def idealised(result: Result) -> Bilinear | None:
    result = result.envelope()
    if not result.peak_base_shear:
        return None
    shear = result.base_shear * np.sign(result.peak_base_shear)
    return bilinear(np.abs(result.displacement), shear, collapsed=result.status == "collapsed")


def assess(model: Model, *, reduction: float = REDUCTION) -> Assessment:
    """Push a model, and assess it for earthquake loading.

    A part of the assessment that cannot be done raises no error. `Assessment.omitted` gives the reason. With a
    `protocol`, it takes the envelope on the side of the first push.

    Parameters
    ----------
    model
        A wall or a frame. The target displacements need its `spectrum`, and the verdict its `acceptance`.
    reduction
        The strength reduction factor for capacity design, above 0 and at most 1. The default is 0.85.

    Returns
    -------
    Assessment
        The pushover, periods, limit load, bilinear curve, capacity design checks, target displacements and verdict,
        in the units of the model.

    Raises
    ------
    ModelError
        If the model cannot be pushed.

    Warns
    -----
    ModelWarning
        For each warning of the pushover, of the target displacements and of the verdict.
    """
    found = assessment_of(model, reduction, [])
    for warning in found.warnings:
        warnings.warn(warning, ModelWarning, stacklevel=2)
    return found


def assessment_of(model: Model, reduction: float, earlier: Earlier) -> Assessment:
    """With the verdicts that are known already."""
    result = pushover(model)
    omitted = {}

    @cache
    def frame() -> Model:
        """Limit analysis and capacity design are rules for members, so they use the frame with either engine."""
        return frame_of(model) if result.mesh else result.model

    def attempt(name: str, job: Any) -> Any:
        try:
            return job()
        except ModelError as error:
            omitted[name] = str(error)
            return None

    def capacity() -> list[MemberCheck]:
        demands = pushover(flexural(frame()))
        if demands.status not in COMPLETED or not demands.peak_step:
            raise ModelError(f"the flexural mechanism was not found. {demands.message}")
        return capacity_design(frame(), demands, reduction)

    ended, spectrum = result.status in COMPLETED, result.model.spectrum
    targets = []
    if spectrum and ended:
        methods = {"ASCE 41": coefficient_method, "N2": n2_method}
        targets = [
            attempt(name, lambda method=method: method(result.envelope(), spectrum)) for name, method in methods.items()
        ]
    else:
        omitted["target displacement"] = "the push stopped short." if spectrum else "the model has no `spectrum`."
    # A mesh holds BLAS to one thread while it runs, and two of them could undo each other's setting.
    threads = 1 if result.mesh else min(os.cpu_count() or 1, 4)
    return Assessment(
        result,
        attempt("modes", lambda: modes_of(result.envelope())),
        attempt("limit analysis", lambda: limit_analysis(frame())),
        idealised(result) if ended else None,
        attempt("capacity design", capacity) or [],
        [target for target in targets if target],
        omitted,
        verdict_of(model, model.acceptance, result, threads, earlier) if model.acceptance else None,
        reduction,
    )
