"""What a study is, and what one of its cases gives."""

import hashlib
import json
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from os import PathLike
from typing import Any, NamedTuple

import numpy as np

from scam._version import __version__
from scam.assessment.acceptance.findings import Verdict
from scam.assessment.acceptance.verdict import verdict_of
from scam.assessment.assess import idealised
from scam.errors import ModelError, ModelWarning, Problem
from scam.frame.idealisation import frame_of
from scam.model.dimensions import is_angle_of_friction
from scam.model.model import Model
from scam.results.mechanism import motion_of
from scam.results.result import Result
from scam.run import pushover
from scam.schema.paths import check_path, with_value
from scam.studies.cases import cases_design, parameter_dimension
from scam.studies.designs import Sample, grid_design, plain, sampled_design
from scam.units.quantities import convert
from scam.wording import normalised

# Each output's unit; None for text.
OUTPUTS = {
    "status": None,
    "peak_base_shear": "{force}",
    "displacement_at_peak": "{control}",
    "stiffness": "{force}/{control}",
    "ultimate_displacement": "{control}",
    "ultimate_reached": "1",
    "ductility": "1",
    "mechanism": None,
    "sway_storey": "1",
    "message": None,
    "warnings": None,
}
# Only for models that may have an `acceptance`.
VERDICT_OUTPUTS = {"verdict_passes": "1", "verdict_factor": "1", "verdict_member": None}
Source = Model | Callable[..., Model | Mapping[str, Any]]


class Outcome(NamedTuple):
    """`curve` is (2, steps). `digest` is of the case's model, if a function built it."""

    case: int
    outputs: dict[str, Any]
    curve: np.ndarray
    digest: str
    result: Result | None


@dataclass(frozen=True)
class Runner:
    """All that a worker needs, besides each case's values."""

    source: Source
    units: dict[str, str]
    histories: bool

    def model(self, values: dict[str, Any]) -> Model:
        values = {
            k: f"{v!r} {self.units[k]}" if self.units.get(k) and isinstance(v, float) else v for k, v in values.items()
        }
        if isinstance(self.source, Model):
            return self.source.replace(values)
        built = self.source(**values)
        return built if isinstance(built, Model) else Model.from_dict(built)

    def digest(self, values: dict[str, Any]) -> str:
        """A function cannot be compared with an earlier one, but the models that it builds can."""
        try:
            return "" if isinstance(self.source, Model) else digest_of(self.model(values).to_dict())
        except Exception:
            return "unbuilt"

    def __call__(self, cases: dict[int, dict[str, Any]]) -> list[Outcome]:
        return [self._run(case, values) for case, values in cases.items()]

    def _run(self, case: int, values: dict[str, Any]) -> Outcome:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", ModelWarning)
                result = pushover(model := self.model(values))
            verdict = verdict_of(model, model.acceptance, result) if model.acceptance else None
            if result.status == "interrupted" or (verdict and verdict.status == "interrupted"):
                raise KeyboardInterrupt
            outputs = _outputs(result, envelope := result.envelope())
            outputs = _with_verdict(outputs, verdict) if verdict else outputs
            curve = np.array([envelope.displacement, envelope.base_shear])
            return Outcome(case, outputs, curve, self.digest(values), result if self.histories else None)
        except ModelError as error:
            outputs = {"status": "invalid", "message": str(error).replace("\n", " ")}
        except Exception as error:  # Whatever one case does, the others must run.
            outputs = {"status": "failed", "message": f"{type(error).__name__}: {error}"}
        return Outcome(case, outputs, np.zeros((2, 0)), self.digest(values), None)


def _outputs(result: Result, envelope: Result) -> dict[str, Any]:
    model = result.model
    outputs: dict[str, Any] = {
        "status": result.status,
        "message": result.message,
        "warnings": " ".join(result.warnings),
    }
    outputs["units"] = [model.unit_system.force, model.control_unit]
    # The peak of a run that stopped short is no strength. That of one that fell under gravity is nil.
    if result.status == "not_converged":
        return outputs
    outputs |= {
        "peak_base_shear": result.peak_base_shear or 0.0,
        "displacement_at_peak": result.displacement_at_peak or 0.0,
    }
    if lines := idealised(envelope):
        outputs |= {
            key: float(getattr(lines, key))
            for key in ("stiffness", "ultimate_displacement", "ultimate_reached", "ductility")
        }
    last = len(envelope.displacement) - 1
    motion = motion_of(envelope, last) if last > 0 else None
    return outputs | {"mechanism": motion.kind if motion else "gravity", "sway_storey": motion and motion.sway_storey}


def _with_verdict(outputs: dict[str, Any], verdict: Verdict) -> dict[str, Any]:
    return outputs | {
        "verdict_passes": float(verdict.passes),
        "verdict_factor": verdict.factor,
        "verdict_member": verdict.worst and verdict.worst.governing_member,
        "warnings": " ".join([outputs["warnings"], *verdict.obstacles, *verdict.warnings]).strip(),
    }


def digest_of(data: Any) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()


class Study:
    """A parameter study: a model and exactly one of `grid`, `cases` and `sample`.

    `len(study)` is the number of cases. Values are in the units of the model, unless they have their own.

    Parameters
    ----------
    model
        A model, in which each parameter is a dotted path such as `wall.thickness`. Or a function that takes the
        parameters by name, and returns a model or its plain data.
    grid
        A list of values for each parameter. Every combination is a case, and the last parameter changes fastest.
    cases
        A list with one `{parameter: value}` for each case, or the name of a table with a column for each parameter. To
        choose the columns or units of a table, give `{"file": ..., "columns": ..., "units": ...}`.
    sample
        The `method`, `count`, `seed` and `parameters` of a sample, as in a study file.
    histories
        Whether to keep the whole result of each case too.

    Raises
    ------
    ModelError
        If there is not exactly one valid design, if a path is not in the model, or if the model has nothing to push.
    """

    def __init__(
        self,
        model: Source,
        *,
        grid: Mapping[str, Any] | None = None,
        cases: Sequence[Mapping[str, Any]] | str | PathLike[str] | Mapping[str, Any] | None = None,
        sample: Sample | Mapping[str, Any] | None = None,
        histories: bool = False,
    ) -> None:
        if sum(design is not None for design in (grid, cases, sample)) != 1:
            raise ModelError("a study needs exactly one of: grid, cases, sample.")
        self.method = "grid" if grid is not None else "cases"
        within: tuple[str, ...] = (self.method,)
        if sample is not None:
            sample = _sample(sample, model)
            self.design, self.method = sampled_design(sample), sample.method
            within = "sample", "parameters"
        elif grid is not None:
            self.design = grid_design(grid)
        else:
            self.design = cases_design(cases, model if isinstance(model, Model) else None)
        if faults := [
            Problem((*within, name), fault) for name in self.design.columns if (fault := _fault(model, name))
        ]:
            raise ModelError(faults)
        if isinstance(model, Model):
            if twice := _repeated(model, list(self.design.columns)):
                raise ModelError([Problem((*within, twice[1]), f"is given twice, also as '{twice[0]}': remove one.")])
            chosen = any(normalised(name) in ("options", "options.method") for name in self.design.columns)
            if not (model.wall and (chosen or model.options.method == "mesh")):
                frame_of(model).loading  # noqa: B018  A model with nothing to push is refused here, once.
        self.runner = Runner(model, self.design.units, histories)

    def __len__(self) -> int:
        return len(self.design)

    def case(self, number: int) -> Model:
        """Build the model of one case, so that you can run it alone.

        Parameters
        ----------
        number
            The number of the case, counted from 0.

        Returns
        -------
        Model
            The model with the values of that case.

        Raises
        ------
        ModelError
            If there is no such case, or if its values do not give a valid model.
        """
        if not 0 <= number < len(self):
            raise ModelError(f"the study has cases 0 to {len(self) - 1}, not {number}.")
        return self.runner.model(self.design[number])

    def description(self) -> dict[str, Any]:
        """Everything that decides the results, so that a changed study is not resumed."""
        source = self.runner.source
        return {
            "model": source.to_dict() if isinstance(source, Model) else None,
            "method": self.method,
            "parameters": list(self.design.columns),
            "units": self.design.units,
            "values": digest_of([plain(values) for values in self.design.columns.values()]),
            "histories": self.runner.histories,
            "scam_version": __version__,
        }


def _fault(model: Source, path: str) -> str:
    if path in (*OUTPUTS, *VERDICT_OUTPUTS, "case", "step", "displacement", "base_shear", "study"):
        return "is the name of an output: choose another."
    if not isinstance(model, Model):
        return ""
    try:
        check_path(model.model_dump(), path)
        model.replace({path: None})
    except ModelError as error:
        wrong = [p for p in error.problems if p.message.startswith(("is not ", "is a single", "is a list"))]
        return f"is no path into the model: {wrong[0]}" if wrong else ""
    return ""


def _repeated(model: Model, paths: list[str]) -> tuple[str, str] | None:
    """Two spellings of one path. Keywords may be in any case, but the user's own names may not."""
    for first, second in combinations(paths, 2):
        if normalised(first) == normalised(second):
            data = model.model_dump()
            if with_value(data, first, ...) == with_value(data, second, ...):
                return first, second
    return None


def _sample(data: Any, model: Source) -> Sample:
    try:
        sample = data if isinstance(data, Sample) else Sample(**data)
    except TypeError:
        raise ModelError([Problem(("sample",), "needs a count and parameters.")]) from None
    except ModelError as error:
        raise ModelError([Problem(("sample", *p.path), p.message) for p in error.problems]) from None
    parameters = {name: _arguments(name, given, model) for name, given in sample.parameters.items()}
    return sample.model_copy(update={"parameters": parameters})


def _arguments(name: str, given: Any, model: Source) -> Any:
    """A distribution's `loc` and `scale` are quantities of the parameter's own kind."""
    if not isinstance(given, Mapping):
        return given
    found = {normalised(str(key)): value for key, value in given.items()}
    for key in ("loc", "scale"):
        if isinstance(model, Model) and isinstance(found.get(key), str):
            try:
                if is_angle_of_friction(normalised(name.rpartition(".")[2]), found[key]):
                    raise ValueError("give the coefficient of friction here, and not its angle.")
                found[key] = convert(found[key], parameter_dimension(name, model), model.unit_system)
            except ValueError as error:
                raise ModelError([Problem(("sample", "parameters", name, key), str(error))]) from None
    return found
