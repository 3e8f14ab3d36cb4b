"""Writes a file whole or not at all, and one writer at a time."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Self, TextIO

from scam.errors import ResultError


def reason(error: Exception) -> str:
    """HDF5's own messages run to several lines of its internals."""
    number = getattr(error, "errno", None)
    return os.strerror(number).lower() if number else str(error).splitlines()[0]


def stamp(path: Path) -> tuple[int, int, int] | None:
    """It changes when the file is written or replaced. None if there is no file."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size


def writable(path: str | os.PathLike[str]) -> Path:
    """The file that `path` names, past any links. Raises ResultError if no ordinary file can be there."""
    given, target = os.fspath(path), Path(os.path.realpath(path))
    if not given:
        raise ResultError("the name of the file to write is empty. Name a file.")
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        mode = stat.S_IFREG
    except OSError as error:
        raise ResultError(f"cannot write {given}: {reason(error)}.") from error
    if stat.S_ISDIR(mode) or given.endswith(("/", os.sep)):
        raise ResultError(f"cannot write {given}: it is a folder. Name a file in it.")
    if not stat.S_ISREG(mode):
        raise ResultError(f"cannot write {given}: it is not an ordinary file. Choose another name.")
    if not target.parent.is_dir():
        raise ResultError(f"cannot write {given}: there is no folder {target.parent}. Make it first.")
    return target


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError as error:
        raise ResultError(f"cannot make the folder {folder}: a file has that name. Choose another.") from error
    except OSError as error:
        raise ResultError(f"cannot make the folder {folder}: {reason(error)}.") from error


def try_lock(descriptor: int) -> bool:
    """False if another has the lock, even in this process. A disk that cannot lock counts as free."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return not isinstance(error, BlockingIOError | PermissionError)
    return True


class Lock:
    """A lock on a file's name, if `held`. It dies with its process, so the hidden file of a killed run blocks nobody.

    The file itself cannot carry it: viewers lock that too, and replacing it would drop the lock.
    """

    def __init__(self, path: Path) -> None:
        self._path = path.absolute().with_name(f".{path.name}.lock")
        while True:
            try:
                self._descriptor = os.open(self._path, os.O_CREAT | os.O_RDWR, 0o666)
            except PermissionError:  # It may be another user's.
                self._descriptor = os.open(self._path, os.O_CREAT | os.O_RDONLY, 0o666)
            self.held = try_lock(self._descriptor)
            # The last holder may have removed the file between our opening and our locking.
            with suppress(FileNotFoundError):
                if not self.held or os.path.samestat(os.fstat(self._descriptor), self._path.stat()):
                    return
            os.close(self._descriptor)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # Removed while still locked; but Windows removes only a file that nobody has open.
        if sys.platform == "win32":
            os.close(self._descriptor)
        if self.held:
            with suppress(OSError):
                self._path.unlink()
        if sys.platform != "win32":
            os.close(self._descriptor)


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """A new name to write to, with the same ending. It takes the place of `path` once the block has ended well."""
    target = writable(path)
    draft = target.with_name(f".{os.urandom(16).hex()}.draft{path.suffix}")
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
def atomic_text_file(path: Path, encoding: str = "utf-8") -> Iterator[TextIO]:
    with atomic_path(path) as draft, draft.open("x", encoding=encoding, newline="") as file:
        yield file


def write_new(path: Path, text: str, *, replace: bool = False) -> None:
    """A file that is replaced stays whole until the new one is."""
    if path.exists() and not replace:
        raise ResultError(f"{path} exists, and is kept. Choose another name, or add --force.")
    with atomic_text_file(path) as file:
        file.write(text)
