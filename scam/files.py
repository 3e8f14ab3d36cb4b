"""Writes a file whole or not at all."""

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
def drafted(path: Path) -> Iterator[Path]:
    """A new name to write to, with the same ending. It takes the place of `path` once the block has ended well."""
    target = path.resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}.draft{path.suffix}")
    if target.exists() and not target.is_file():
        raise ResultError(f"cannot write {path}: it is not an ordinary file.")
    try:
        try:
            yield draft
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except ResultError:
        raise
    except OSError as error:
        raise ResultError(f"cannot write {path}: {reason(error)}.") from error


@contextmanager
def replacing(path: Path, encoding: str = "utf-8") -> Iterator[TextIO]:
    with drafted(path) as draft, draft.open("x", encoding=encoding, newline="") as file:
        yield file
