"""What a pushover found."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from html import escape
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from scam.arrays import Floats
from scam.engine import COMPLETED, Event, Status
from scam.model.model import Model
from scam.results import tables
from scam.results.cycles import Cycle, cycles_of, envelope_steps, on_envelope
from scam.results.history import History
from scam.results.load_axis import has_base_shear, load_axis_of
from scam.results.mechanism import Mechanism, mechanism_of, storey_drifts
from scam.results.run_warnings import run_warnings
from scam.results.wall_histories import WallHistory, wall_histories, wall_summary
from scam.safe_files import atomic_text_file
from scam.walls.mesh_layout import MeshLayout
from scam.wording import format_number


@dataclass(frozen=True, eq=False, repr=False)
class Result(History):
    """The result of a pushover, in the units of its model.

    Step 0 is the state under gravity. There are usually more steps than the model asks for, because the solver adds
    steps where the curve bends.

    Attributes
    ----------
    model
        The frame that was analysed. For the mesh, it is the wall.
    status
        `reached` if the control reached its final displacement, or `collapsed` if the structure failed before that.
        `not_converged` and `interrupted` mean that the run stopped early, so its peak may be less than the strength.
    message
        A sentence that explains the status.
    events
        Cracking, yield, crushing and the other events, in the order in which they happened.
    histories
        Every array, by its path in the result file, such as `members/moment`. The first axis is the step.
    path
        The HDF5 file that holds the result, or None if it is only in memory.
    drawing
        The `wall`, `walls`, `slender_wall` or `wall_end` model from which the frame was built, or None.
    mesh
        The elements and bars to which the histories under `mesh/` belong. It is None for a frame.
    """

    model: Model
    status: Status
    message: str
    events: Sequence[Event]
    histories: Mapping[str, Floats]
    path: Path | None = field(default=None, kw_only=True)
    drawing: Model | None = field(default=None, kw_only=True)
    mesh: MeshLayout | None = field(default=None, kw_only=True)

    def mechanism(self, step: int = -1) -> Mechanism | None:
        """Identify the mechanism from the motion in the last quarter of the push up to a step.

        For reversed cycles, that push is the `envelope` on the side of the first push.

        Parameters
        ----------
        step
            The step. A negative number counts from the end, so the default is the last step.

        Returns
        -------
        Mechanism or None
            The kind of mechanism and its active hinges, or None if the result has no step after gravity.

        Raises
        ------
        IndexError
            If there is no such step.
        """
        steps = range(len(self.displacement))
        if len(steps) > 1 and self.model.is_cyclic:
            # Within the loops, a wall only goes over old ground.
            return self._enveloped(None, steps[step] + 1).mechanism()
        return mechanism_of(self, steps[step]) if len(steps) > 1 else None

    def envelope(self, direction: int | None = None) -> "Result":
        """Reduce reversed cycles to one push: the first excursion, and then each point that goes beyond all before it.

        Parameters
        ----------
        direction
            1 for the positive side, or -1 for the negative side. The default is the side of the first push.

        Returns
        -------
        Result
            Those steps, with a model that is pushed that far. An event within the loops is placed at the furthest point
            until then. A result with no `protocol` is its own envelope.
        """
        return self._enveloped(direction, len(self.displacement)) if self.model.is_cyclic else self

    def _enveloped(self, direction: int | None, count: int) -> "Result":
        reach, x = self.model.loading[1].reach, self.displacement[:count]
        sign = math.copysign(1, direction or reach)
        steps = envelope_steps(x, self.load_factor[:count], sign)
        to = float(x[steps[-1]]) if len(steps) > 1 else sign * abs(reach)
        return replace(
            self,
            model=self.model.replace({"pushover.protocol": None, "pushover.to": to, "pushover.step": None}),
            events=[
                on_envelope(e, steps, x, self.base_shear) if count else e for e in self.events if e.step < max(count, 1)
            ],
            histories={path: np.asarray(values)[steps] for path, values in self.histories.items()},
            path=None,
        )

    @property
    def cycles(self) -> list[Cycle]:
        """The energy, damping and loss of strength in each cycle of a `protocol`. One push has none.

        If the pattern has no base shear, the load factor takes its place.
        """
        return cycles_of(self.displacement, load_axis_of(self).by_step) if self.model.is_cyclic else []

    @property
    def storey_drifts(self) -> Floats:
        """The drift ratio of each storey at each step, with the shape (steps, storeys).

        It is measured from the state under gravity, and is positive to the right. The storeys run from the bottom up,
        and one ends at each level that has a lateral force.
        """
        return storey_drifts(self)

    @property
    def walls(self) -> dict[str, WallHistory]:
        """The curve of each of the `walls` and its share of the base shear, by name. Any other model has none."""
        return wall_histories(self)

    @property
    def warnings(self) -> list[str]:
        """The warnings about the model and about the run, as sentences."""
        return list(self._warnings)

    @cached_property
    def _warnings(self) -> tuple[str, ...]:
        problems = [*(self.drawing.warnings if self.drawing else ()), *self.model.warnings]
        return *dict.fromkeys(map(str, problems)), *run_warnings(self)

    @property
    def _floors(self) -> str | None:
        if not self.drawing:
            return None
        from scam.walls.floors import floors_in_words

        return floors_in_words(self.drawing)

    def summary(self) -> dict[str, Any]:
        """Summarise the result as plain data, as `scam run --json` prints it.

        Returns
        -------
        dict
            `title`, `units`, `status`, `message`, `steps`, `peak_base_shear`, `peak_load_factor`,
            `displacement_at_peak`, `drift_at_peak`, `final_base_shear`, `final_displacement`, `final_drift`,
            `mechanism`, `floors`, `warnings` and `events`. Numbers are in the units of the model, with their signs.
            A value that does not exist is None. A `protocol` adds `cycles`, and `envelopes` with the `displacement` and
            `base_shear` to the `right` and to the `left`. Several walls add `walls`, with each one's `count`, `share`,
            `base_shear_at_peak`, and its own `peak_base_shear` and `displacement_at_peak`.
        """
        drift, steps = self.drift, len(self.displacement)
        walls = {name: wall_summary(wall, self.peak_step) for name, wall in self.walls.items()}
        return {
            "title": self.model.title,
            "units": self.model.units,
            "status": self.status,
            "message": self.message,
            "steps": max(steps - 1, 0),
            "peak_base_shear": self.peak_base_shear,
            "peak_load_factor": self._at_peak(self.load_factor),
            "displacement_at_peak": self.displacement_at_peak,
            "drift_at_peak": None if drift is None else self._at_peak(drift),
            "final_base_shear": float(self.base_shear[-1]) if steps else None,
            "final_displacement": float(self.displacement[-1]) if steps else None,
            "final_drift": float(drift[-1]) if steps and drift is not None else None,
            "mechanism": (found := self.mechanism()) and asdict(found) | {"description": str(found)},
            "floors": self._floors,
            **({"walls": walls} if walls else {}),
            "warnings": self.warnings,
            "events": [asdict(event) for event in self.events],
        } | (self._loops() if self.model.is_cyclic else {})

    def _loops(self) -> dict[str, Any]:
        sides = {"right": self.envelope(1), "left": self.envelope(-1)}
        return {
            "cycles": [asdict(cycle) for cycle in self.cycles],
            "envelopes": {
                name: {"displacement": side.displacement.tolist(), "base_shear": side.base_shear.tolist()}
                for name, side in sides.items()
            },
        }

    def headlines(self) -> dict[str, str]:
        """Describe the result in words, as `scam run` prints it.

        Returns
        -------
        dict[str, str]
            A line of text under each heading: the status, the peak, the last step, the mechanism, and for a wall what
            was assumed of its floors. If nothing was pushed, there is only the status.
        """
        load, peak = load_axis_of(self), self.peak_step
        drift = self.drift if has_base_shear(self.model) else None
        found = {"Status": f"{self.status}. {self.message}"}

        def state(step: int) -> str:
            drifted = "" if drift is None else f" (drift {drift[step]:.3%})"
            moved = f"{format_number(self.displacement[step])} {self.model.control_unit}"
            return f"{load.words(load.by_step[step])} at {moved}{drifted}"

        if peak is not None and len(self.displacement) > 1:
            so_far = "" if self.status in COMPLETED else " so far"
            found[f"Peak {load.name}{so_far}"] = state(peak)
            if cycles := self.cycles:
                energy = f"{format_number(sum(cycle.energy for cycle in cycles))} {load.unit} {self.model.control_unit}"
                found["Cycles"] = f"{len(cycles)}, which dissipate {energy}"
            found |= {"Last step": state(-1), "Mechanism": str(self.mechanism())}
            found |= {"Floors": self._floors} if self._floors else {}
        return found

    def to_csv(self, path: str | PathLike[str], table: str = "curve") -> None:
        """Write one table as a CSV file, with the units in its headings.

        Parameters
        ----------
        path
            The file. One that exists is replaced.
        table
            `curve`, `events`, `members` or `nodes`.

        Raises
        ------
        ValueError
            If there is no such table.
        ResultError
            If the file cannot be written.
        """
        # The byte-order mark tells a spreadsheet that names are in UTF-8.
        plain = all(name.isascii() for name in (*self.member_names, *self.node_names))
        with atomic_text_file(Path(path), "utf-8" if plain else "utf-8-sig") as file:
            tables.write_table(self, table, file)

    def to_pandas(self, table: str = "curve") -> Any:
        """Convert one table to a pandas DataFrame.

        Parameters
        ----------
        table
            `curve`, `events`, `members` or `nodes`. The last two have a row for each step and each name.

        Returns
        -------
        pandas.DataFrame
            The table. `attrs["units"]` gives the unit of each column.

        Raises
        ------
        ValueError
            If there is no such table.
        ImportError
            If pandas is not installed.
        """
        return tables.as_pandas(self, table)

    def to_xarray(self) -> Any:
        """Convert all histories to an xarray Dataset.

        Returns
        -------
        xarray.Dataset
            The histories, with the dimensions `step`, `node`, `member`, `direction` and `end`. Each has a `units`
            attribute. The displacements of the nodes are named `node_displacement`.

        Raises
        ------
        ImportError
            If xarray is not installed.
        """
        return tables.as_xarray(self)

    def _repr_html_(self) -> str:
        pairs = [*self.headlines().items(), *(("Warning", warning) for warning in self.warnings)]
        rows = "".join(f'<tr><th>{escape(a)}</th><td style="text-align:left">{escape(b)}</td></tr>' for a, b in pairs)
        # The class keeps a notebook from reading dollar signs as mathematics.
        return (
            f'<table class="tex2jax_ignore mathjax_ignore"><caption>{escape(self.model.title)}</caption>{rows}</table>'
        )

    def save(self, path: str | PathLike[str], *, force: bool = False) -> None:
        """Write the result to an HDF5 file, which `scam.read` can read again.

        Parameters
        ----------
        path
            The file. An earlier result there is replaced only when the new one is complete.
        force
            Whether to replace an `.h5` or other HDF5 file that is not a scam result.

        Raises
        ------
        ResultError
            If the file cannot be written, holds other data, or is in use by a run.
        """
        from scam.results.writer import Writer

        with Writer(path, self.model, self.drawing, self.mesh, force=force) as writer:
            writer.append(self.histories, self.events)
            writer.finish(self.status, self.message, replace=True)

    def __repr__(self) -> str:
        load, peak = load_axis_of(self), self.peak_step
        found = "no steps" if peak is None else f"peak {load.name} {load.words(load.by_step[peak])}"
        return f"<Result {self.status}, {found}>"
