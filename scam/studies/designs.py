"""Which cases a study runs: a grid, a list, or a seeded sample."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from scam.errors import ModelError, Problem
from scam.limits import MAX_CASES
from scam.schema.record import Record
from scam.schema.values import Count, Name, as_number


def plain(value: Any) -> Any:
    """As JSON would hold it."""
    if type(value) in (float, np.float64):
        return float(value)
    if isinstance(value, Record):
        return value.model_dump(mode="json")
    if isinstance(value, Mapping):
        return {str(key): plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(inner) for inner in value]
    return value.item() if isinstance(value, np.generic) else as_number(value)


def _limit(count: int, key: str) -> None:
    if not 1 <= count <= MAX_CASES:
        raise ModelError([Problem((key,), f"gives {count:,} cases, and a study takes 1 to {MAX_CASES:,}.")])


@dataclass(frozen=True)
class Design:
    """A grid keeps only each parameter's values. Otherwise `columns` has a value for every case."""

    columns: dict[str, Any]
    is_grid: bool = False
    units: dict[str, str] = field(default_factory=dict)

    def __len__(self) -> int:
        sizes = [len(values) for values in self.columns.values()]
        return math.prod(sizes) if self.is_grid else sizes[0]

    def __getitem__(self, case: int) -> dict[str, Any]:
        """In a grid, the last parameter changes fastest."""
        sizes = [len(values) for values in self.columns.values()]
        places = np.unravel_index(case, sizes) if self.is_grid else [case] * len(sizes)
        return {name: plain(values[i]) for (name, values), i in zip(self.columns.items(), places, strict=True)}


def grid_design(grid: Mapping[str, Any]) -> Design:
    if not isinstance(grid, Mapping) or not grid:
        raise ModelError([Problem(("grid",), "needs parameters with their values, such as {a.b: [1, 2]}.")])
    for name, values in grid.items():
        if not isinstance(values, list | tuple | range | np.ndarray):
            raise ModelError([Problem(("grid", name), "must be a list of values.")])
    _limit(math.prod(len(values) for values in grid.values()), "grid")
    return Design({name: plain(list(values)) for name, values in grid.items()}, is_grid=True)


def listed_design(cases: Sequence[Mapping[str, Any]], units: Mapping[str, str] | None = None) -> Design:
    _limit(len(cases), "cases")
    for number, case in enumerate(cases):
        if not isinstance(case, Mapping) or not case or case.keys() != cases[0].keys():
            raise ModelError([Problem(("cases", number), "every case must give values to the same parameters.")])
    return Design({name: [plain(case[name]) for case in cases] for name in cases[0]}, units=dict(units or {}))


class Sample(Record):
    """A random or quasi-random sample of cases.

    Parameters
    ----------
    method
        The sampling method. `saltelli` is the design for Sobol indices: it runs `count` times (number of parameters +
        2) cases, and needs the `sobol` extra.
    count
        The size of the sample. It must be a power of two for `sobol` and `saltelli`.
    seed
        The seed of the random numbers. The same seed gives the same cases.
    parameters
        The distribution of each parameter, under its dotted path. Give the name of a `scipy.stats` distribution and its
        arguments, such as `{distribution: norm, loc: 3, scale: 0.3}`. `loc` and `scale` may have units. In Python, you
        can also give a frozen `scipy.stats` distribution.
    """

    method: Literal["latin_hypercube", "sobol", "saltelli"] = "latin_hypercube"
    count: Annotated[Count, Field(ge=1)]
    seed: Annotated[Count, Field(ge=0)] = 0
    parameters: Annotated[dict[Name, Any], Field(min_length=1, max_length=200)]


def unit_problem(names: list[str]) -> dict[str, Any]:
    """SALib's description of the unit cube."""
    return {"num_vars": len(names), "names": names, "bounds": [[0, 1]] * len(names)}


def salib(module: str) -> Any:
    from importlib import import_module

    try:
        return import_module(f"SALib.{module}.sobol")
    except ImportError:
        raise ModelError("Sobol indices need SALib: install scam's `sobol` extra.") from None


def sampled_design(sample: Sample) -> Design:
    from scipy.stats import qmc

    names = list(sample.parameters)
    _limit(sample.count * (len(names) + 2 if sample.method == "saltelli" else 1), "sample")
    if sample.method != "latin_hypercube" and sample.count & (sample.count - 1):
        raise ModelError([Problem(("sample", "count"), "must be a power of two, or a Sobol sequence is unbalanced.")])
    if sample.method == "saltelli":
        shares = salib("sample").sample(
            unit_problem(names), sample.count, calc_second_order=False, seed=sample.seed + 1
        )
    else:
        engine = qmc.Sobol if sample.method == "sobol" else qmc.LatinHypercube
        shares = engine(len(names), seed=sample.seed).random(sample.count)
    return Design({name: _values(name, sample.parameters[name], shares[:, i]) for i, name in enumerate(names)})


def _values(name: str, given: Any, shares: np.ndarray) -> np.ndarray:
    from scipy import stats

    def refusal(message: str) -> ModelError:
        return ModelError([Problem(("sample", "parameters", name), message)])

    if not hasattr(given, "ppf"):
        arguments = plain(given) if isinstance(given, Mapping) else {}
        family = getattr(stats, str(arguments.pop("distribution", "")).lower(), None)
        if not isinstance(family, stats.rv_continuous | stats.rv_discrete):
            raise refusal("needs a scipy.stats distribution, such as {distribution: norm, loc: 3, scale: 0.3}.")
        if not all(isinstance(value, int | float) for value in arguments.values()):
            raise refusal("its arguments must be numbers. With a model, `loc` and `scale` may have units.")
        if isinstance(family, stats.rv_continuous) and "loc" in arguments and "scale" not in arguments:
            raise refusal("needs a `scale` beside its `loc`.")
        try:
            given = family(**arguments)
        except TypeError:
            raise refusal(
                f"{family.name} takes {family.shapes + ', ' if family.shapes else ''}loc and scale."
            ) from None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        values = np.asarray(given.ppf(shares.clip(1e-12, 1 - 1e-12)), float)
    if not np.isfinite(values).all():
        raise refusal("its arguments are outside the distribution's range.")
    return values
