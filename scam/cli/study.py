"""scam study"""

import warnings
from collections import Counter
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import numpy as np
import typer
from rich.console import Console

import scam
from scam.cli.run import Overwrite, finish, print_summary, push_to_file
from scam.cli.terminal import Cell, print_message, print_table
from scam.results.claims import Claim


def study(
    file: Annotated[Path, typer.Argument(metavar="STUDY.yaml", help="A study file.", show_default=False)],
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            help="The folder to write, by default STUDY.results. With --case, an HDF5 file.",
        ),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="The number of local processes. By default, one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the cases on this Dask scheduler.")
    ] = None,
    case: Annotated[int | None, typer.Option(help="Run only this case, counted from 0, as `scam run` would.")] = None,
    force: Overwrite = False,
) -> None:
    """Run a parameter study, or continue one that was interrupted.

    The exit status is 1 if any case is invalid, fails or does not converge.
    """
    from rich import progress as bars

    loaded = scam.load_study(file)
    if case is not None:
        with nullcontext() if output is None else Claim(output, force=force) as claim, warnings.catch_warnings():
            warnings.simplefilter("ignore", scam.ModelWarning)
            result = push_to_file(loaded.case(case), claim)
        print_summary(result, "")
        return finish([result])
    folder, console = Path(f"{file.stem}.results" if output is None else output), Console(stderr=True)
    columns = (
        bars.BarColumn(),
        bars.MofNCompleteColumn(),
        bars.TextColumn("cases, time left"),
        bars.TimeRemainingColumn(),
    )
    try:
        with bars.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task("", total=len(loaded), start=False)

            def show(done: int, total: int) -> None:
                before, started = bar.tasks[0].completed, bar.tasks[0].started
                # Cases from an earlier run must not count towards the speed.
                bar.update(task, completed=done) if started else bar.reset(task, completed=done)
                left = bar.tasks[0].time_remaining
                if not console.is_terminal and left and 10 * done // total > 10 * before // total:
                    console.print(f"{done} of {total} cases, about {left:.0f} s left")

            found = scam.run_study(loaded, folder, workers=workers, scheduler=scheduler, progress=show, force=force)
    except KeyboardInterrupt:
        print_message("error", "interrupted. The finished cases are kept: the same command resumes the study.")
        raise typer.Exit(1) from None
    _print_study(found, folder)
    if not found.answered.all():
        first = int(found.answered.argmin())
        print_message(
            "error", f"{(~found.answered).sum()} cases have no answer. Case {first}: {found['message'][first]}"
        )
        raise typer.Exit(1)


def _print_study(found: "scam.StudyResult", folder: Path) -> None:
    print(
        f"{len(found)} cases: "
        + ", ".join(f"{count} {status}" for status, count in Counter(found["status"]).most_common())
    )
    peaks = np.abs(found["peak_base_shear"][found.answered])
    if len(peaks):
        unit = found.units["peak_base_shear"]
        least, median, greatest = np.percentile(peaks, [0, 50, 100])
        print(f"Peak base shear ({unit}): least {least:.4g}, median {median:.4g}, greatest {greatest:.4g}")
    print("Mechanisms: " + ", ".join(f"{name} {share:.1%}" for name, share in found.mechanism_shares().items()))
    if found.description["method"] == "saltelli" and found.answered.all() and np.ptp(peaks):
        rows: list[list[Cell]] = [[name, *indices.values()] for name, indices in found.sobol_indices().items()]
        print_table(["Sobol indices of the peak", "first", "+/-", "total", "+/-"], rows)
    print(f"Wrote {folder / 'summary.csv'} and {folder / 'study.h5'}.")
    if doubtful := np.flatnonzero(found["warnings"] != "").tolist():
        print_message(
            "warning",
            f"{len(doubtful)} {'case has' if len(doubtful) == 1 else 'cases have'} warnings. "
            f"Case {doubtful[0]}: {found['warnings'][doubtful[0]]}",
        )
