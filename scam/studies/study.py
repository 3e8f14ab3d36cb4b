"""What a study is, and what one of its cases gives."""

import hashlib
import json
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from scam._version import __version__
from scam.checks.assessment import idealised
from scam.errors import ModelError, ModelWarning, Problem
from scam.formats.files import errors_located_in, load, parse
from scam.formats.spreadsheets import read_sheet
from scam.model.model import Model
from scam.model.paths import check_path
from scam.model.wording import suggestion
from scam.results.result import Result
from scam.run import frame_of, pushover
from scam.studies.designs import Design, Sample, grid_design, listed_design, plain, sampled_design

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
                result = pushover(self.model(values))
            if result.status == "interrupted":
                raise KeyboardInterrupt
            curve = np.array([result.displacement, result.base_shear])
            return Outcome(case, _outputs(result), curve, self.digest(values), result if self.histories else None)
        except ModelError as error:
            outputs = {"status": "invalid", "message": str(error).replace("\n", " ")}
        except Exception as error:  # Whatever one case does, the others must run.
            outputs = {"status": "failed", "message": f"{type(error).__name__}: {error}"}
        return Outcome(case, outputs, np.zeros((2, 0)), self.digest(values), None)


def _outputs(result: Result) -> dict[str, Any]:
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
    if lines := idealised(result):
        outputs |= {
            key: float(getattr(lines, key))
            for key in ("stiffness", "ultimate_displacement", "ultimate_reached", "ductility")
        }
    mechanism = result.mechanism()
    return outputs | {
        "mechanism": mechanism.kind if mechanism else "gravity",
        "sway_storey": mechanism and mechanism.sway_storey,
    }


def digest_of(data: Any) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()


class Study:
    """A model and one design: a `grid`, a list or table of `cases`, or a `sample`.

    Parameters are dotted paths into `model`. Or `model` is a function that takes them by name, and
    returns a Model or its data. With `histories`, each case's whole result is kept too.
    """

    def __init__(
        self,
        model: Source,
        *,
        grid: Mapping[str, Any] | None = None,
        cases: Sequence[Mapping[str, Any]] | str | PathLike[str] | None = None,
        sample: Sample | Mapping[str, Any] | None = None,
        histories: bool = False,
    ) -> None:
        if sum(design is not None for design in (grid, cases, sample)) != 1:
            raise ModelError("a study needs exactly one of: grid, cases, sample.")
        self.method, within = "grid" if grid is not None else "cases", ("grid",) if grid is not None else ("cases",)
        if sample is not None:
            sample = sample if isinstance(sample, Sample) else _sample(sample)
            self.design, self.method = sampled_design(sample), sample.method
            within = "sample", "parameters"  # type: ignore[assignment]
        else:
            self.design = grid_design(grid) if grid is not None else _listed(cases)
        for name in self.design.columns:
            if name in (*OUTPUTS, "case", "step", "displacement", "base_shear", "study"):
                raise ModelError([Problem((*within, name), "is the name of an output: choose another.")])
            if isinstance(model, Model) and (fault := _path_fault(model, name)):
                raise ModelError([Problem((*within, name), f"is no path into the model: {fault}")])
        if isinstance(model, Model):
            frame_of(model).loading  # noqa: B018  A model with nothing to push is refused here, once.
        self.runner = Runner(model, self.design.units, histories)

    def __len__(self) -> int:
        return len(self.design)

    def case(self, number: int) -> Model:
        """One case's model, to run or look at alone. Cases count from 0."""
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


def _path_fault(model: Model, path: str) -> str:
    try:
        check_path(model.model_dump(), path)
        model.replace({path: None})
    except ModelError as error:
        wrong = [p for p in error.problems if p.message.startswith(("is not ", "is a single", "is a list"))]
        return str(wrong[0]) if wrong else ""
    return ""


def _sample(data: Any) -> Sample:
    try:
        return Sample(**data)
    except TypeError:
        raise ModelError([Problem(("sample",), "needs a count and parameters.")]) from None
    except ModelError as error:
        raise ModelError([Problem(("sample", *p.path), p.message) for p in error.problems]) from None


def _listed(cases: Any) -> Design:
    if isinstance(cases, list | tuple):
        return listed_design(cases)
    sheet = read_sheet(Path(cases if isinstance(cases, PathLike) else str(cases)))
    if len(set(sheet.headings)) < len(sheet.headings):
        raise sheet.refusal("has two columns of one name.")
    words = {"true": True, "false": False}
    rows = [
        {name: words.get(cell.lower(), cell) for name, cell in zip(sheet.headings, row, strict=True)}
        for row in sheet.rows.values()
    ]
    return listed_design(rows, {name: unit for name, unit in zip(sheet.headings, sheet.units, strict=True) if unit})


def load_study(path: str | PathLike[str]) -> Study:
    """Read a study file. The files that it names lie beside it."""
    path = Path(path)
    with errors_located_in(path):
        data, keys = parse(path).data, ("model", "grid", "cases", "sample", "histories")
        if not isinstance(data, dict) or not isinstance(data.get("model"), str):
            raise ModelError("a study needs `model`, the name of a model file, and a grid, cases or a sample.")
        if unknown := [key for key in data if key not in keys]:
            raise ModelError([Problem((key,), f"is not a known key. {suggestion(key, keys)}") for key in unknown])
        if not isinstance(data.get("histories", False), bool):
            raise ModelError([Problem(("histories",), "must be true or false.")])
        if isinstance(data.get("cases"), str):
            data["cases"] = path.parent / data["cases"]
        return Study(load(path.parent / data.pop("model")), **data)
