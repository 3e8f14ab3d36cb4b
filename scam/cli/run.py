"""scam run"""

import json
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

import scam
from scam.cli.events import print_cycles, print_events, print_walls
from scam.cli.terminal import Method, ModelFile, To, Units, open_model, print_message
from scam.engine import COMPLETED
from scam.formats.model_files.loading import errors_located_in
from scam.results.claims import Claim
from scam.results.listing import listing
from scam.run import both_directions
from scam.safe_files import writable, write_new

_SECONDS_BEFORE_PROGRESS = 0.5


AsJson = Annotated[bool, typer.Option("--json", help="Print the results as JSON.")]
Both = Annotated[bool, typer.Option("--both", help="Run two pushes: one to the right and one to the left.")]
Overwrite = Annotated[bool, typer.Option("--force", help="Replace an output file that holds other data.")]


def run(
    model: ModelFile,
    # Text, because a Path would drop the slash that ends a folder's name.
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FILE.h5", help="Write every step to this HDF5 file."),
    ] = None,
    as_json: AsJson = False,
    both: Both = False,
    units: Units = None,
    to: To = None,
    scheme: Annotated[
        str | None, typer.Option(help="The solution scheme of the 1991 element: equilibrium or report.")
    ] = None,
    listing_file: Annotated[
        str | None, typer.Option("--listing", metavar="FILE", help="Write the 1991 text listing to this new file.")
    ] = None,
    force: Overwrite = False,
    all_events: Annotated[
        bool, typer.Option("--all-events", help="Print every event. By default, a terminal shows only the main ones.")
    ] = False,
    method: Method = None,
) -> None:
    """Run a pushover, and print the peak load, the mechanism and the events.

    The exit status is 0 if the run ends as `reached` or `collapsed`, 1 if it stops early, and 2 for bad input.
    """
    with ExitStack() as stack:
        # All at once and first of all, so that no refusal comes after a long run.
        claims = {name: stack.enter_context(Claim(path, force=force)) for name, path in _outputs(output, both).items()}
        loaded = open_model(model, units, to, method)
        if scheme:
            loaded = loaded.replace({"options.scheme": scheme})
        if listing_file is not None:
            _check_listing(listing_file, loaded, [model, *(claim.target for claim in claims.values())], force)
        with errors_located_in(model):
            results = push_each(directions(loaded, both), claims)
    lines = (f"{line}\n" for result in results.values() for line in listing(result))
    if listing_file:
        write_new(Path(listing_file), "".join(lines), replace=force)
    elif not as_json:
        sys.stdout.writelines(lines)
    if as_json:
        summaries = {name: r.summary() | {"output": r.path and str(r.path)} for name, r in results.items()}
        print(json.dumps(summaries if both else summaries[""], indent=1))
    else:
        for name, result in results.items():
            print_summary(result, name)
            print_walls(result)
            print_cycles(result)
            print_events(result, every=all_events or not sys.stdout.isatty())
    finish(list(results.values()))


def _outputs(output: str | None, both: bool) -> dict[str, str | Path]:
    """The file for each direction."""
    if output is None:
        return {}
    if not both:
        return {"": output}
    path = Path(output)
    # A folder may share the files' stem, as `-o wall` beside wall/ does. These have no stem to share.
    if path.name in ("", "..") or not output.endswith(path.name):
        writable(output)
    return {name: path.with_name(f"{path.stem}.{name}{path.suffix}") for name in ("right", "left")}


def _check_listing(name: str, model: scam.Model, others: list[Path], force: bool) -> None:
    path = writable(name)
    if path in map(Path.resolve, others):
        raise scam.ModelError(f"{name} is also the model or the result. Give the listing another name.")
    if path.exists() and not force:
        raise scam.ModelError(f"{name} exists, and is kept. Choose another name, or add --force.")
    if not model.options.listing:
        raise scam.ModelError("--listing has nothing to write: set a deck's print flags, or options.listing.")


def push_each(models: dict[str, scam.Model], claims: dict[str, Claim]) -> dict[str, scam.Result]:
    # A batch system's polite kill ends the run as Ctrl-C does.
    signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    results = {}
    with _progress_bar() as progress, warnings.catch_warnings():
        warnings.simplefilter("ignore", scam.ModelWarning)
        for name, model in models.items():
            result = results[name] = push_to_file(model, claims.get(name), progress)
            if result.status == "interrupted":
                break
    return results


def push_to_file(
    model: scam.Model, claim: Claim | None, progress: Callable[[float], None] | None = None
) -> scam.Result:
    """Says so if the steps went to another file."""
    result = scam.pushover(model, output=claim, progress=progress)
    if claim and result.path != claim.target:
        print_message("warning", f"{claim.shown_as} is unchanged. The steps of this run are in {result.path}.")
    return result


def directions(model: scam.Model, both: bool) -> dict[str, scam.Model]:
    return both_directions(model) if both else {"": model}


def finish(results: list[scam.Result]) -> None:
    """Print the warnings, and set the exit status."""
    for warning in dict.fromkeys(warning for result in results for warning in result.warnings):
        print_message("warning", warning)
    short = [result for result in results if result.status not in COMPLETED]
    for result in short:
        print_message("error", result.message)
    if short:
        raise typer.Exit(1)


@contextmanager
def _progress_bar() -> Iterator[Callable[[float], None]]:
    """It appears only once a run has proved to be long."""
    start, stack = time.monotonic(), ExitStack()
    bars: list[Any] = []

    def show(share: float) -> None:
        if not bars and time.monotonic() - start > _SECONDS_BEFORE_PROGRESS:
            from rich.console import Console
            from rich.progress import Progress

            console = Console(stderr=True)
            bar = stack.enter_context(Progress(console=console, transient=True, disable=not console.is_terminal))
            bars.append((bar, bar.add_task("Pushing", total=1)))
        for bar, task in bars:
            bar.update(task, completed=share)

    with stack:
        yield show


def print_summary(result: scam.Result, direction: str) -> None:
    if direction:
        print(f"\n== To the {direction} ==")
    if result.model.title:
        print(result.model.title)
    for term, text in result.headlines().items():
        print(f"{term}: {text}")
    if result.path:
        print(f"History: {result.path}")
