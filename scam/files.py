"""Writes a text file whole or not at all."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from scam.errors import ResultError


def reason(error: Exception) -> str:
    """HDF5's own messages run to several lines of its internals."""
    number = getattr(error, "errno", None)
    return os.strerror(number).lower() if number else str(error).splitlines()[0]


@contextmanager
def replacing(path: Path, encoding: str = "utf-8") -> Iterator[TextIO]:
    target = path.resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}.draft")
    if target.exists() and not target.is_file():
        raise ResultError(f"cannot write {path}: it is not an ordinary file.")
    try:
        try:
            with draft.open("x", encoding=encoding, newline="") as file:
                yield file
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise ResultError(f"cannot write {path}: {reason(error)}.") from error
