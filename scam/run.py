"""Joins the analysis to its result."""

import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

import numpy as np

from scam.analysis.steps import Analysis, Block
from scam.errors import ModelWarning
from scam.model.model import Model
from scam.results.result import Result

Progress = Callable[[float], object]


def pushover(model: Model, *, output: str | PathLike[str] | None = None, progress: Progress | None = None) -> Result:
    """Apply gravity, push, and return what happened. Always look at the result's `status`.

    With `output`, the steps go to that HDF5 file as they are found. A run that stops short leaves an
    earlier file alone, and `result.path` says where its own steps are. `progress` is called now and
    then with the share that is done. Ctrl-C ends the run with the status "interrupted".
    """
    if not isinstance(model, Model):
        raise TypeError("pushover needs a Model: use scam.load(path) or scam.Model.from_dict(data).")
    analysis = Analysis(model)
    with _stopped_by_ctrl_c(analysis):
        blocks = _blocks(analysis, progress)
        result = _in_memory(model, analysis, blocks) if output is None else _on_disk(model, analysis, blocks, output)
    for warning in result.warnings:
        warnings.warn(warning, ModelWarning, stacklevel=2)
    return result


def read(path: str | PathLike[str]) -> Result:
    """Read a whole result file into memory."""
    from scam.results.reader import read_result

    return read_result(Path(path))


def _blocks(analysis: Analysis, progress: Progress | None) -> Iterator[Block]:
    while not analysis.finished:
        yield analysis.advance()
        try:
            if progress:
                progress(analysis.progress)
        except KeyboardInterrupt:
            analysis.stop()


def _in_memory(model: Model, analysis: Analysis, blocks: Iterator[Block]) -> Result:
    done = list(blocks)
    histories = done[0].histories
    if len(done) > 1:
        histories = {path: np.concatenate([block.histories[path] for block in done]) for path in histories}
    return Result(model, *analysis.verdict(), [event for block in done for event in block.events], histories)


def _on_disk(model: Model, analysis: Analysis, blocks: Iterator[Block], output: str | PathLike[str]) -> Result:
    from scam.results.reader import StoredHistories
    from scam.results.writer import Writer

    events = []
    with Writer(Path(output), model) as writer:
        for block in blocks:
            writer.append(block.histories, block.events)
            events += block.events
        status, message = analysis.verdict()
        writer.finish(status, message, replace=status in ("reached", "collapsed"))
    return Result(model, status, message, events, StoredHistories(writer.path), path=writer.path)


@contextmanager
def _stopped_by_ctrl_c(analysis: Analysis) -> Iterator[None]:
    """An exception could strike halfway through writing a block, so the signal only asks for a stop."""
    ours = threading.current_thread() is threading.main_thread()
    if not ours or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: analysis.stop())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
