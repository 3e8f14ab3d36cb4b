"""The `scam` command: thin commands over the public interface."""

import atexit
import gc
import io
import os
import sys
import warnings
from typing import Any

from scam.errors import ModelError, ResultError
from scam.safe_files import reason


def __getattr__(name: str) -> Any:
    """`app` has every command, and so imports them all."""
    if name == "app":
        from scam.cli.application import application

        return application()
    raise AttributeError(f"module 'scam.cli' has no attribute {name!r}")


def _start_lightly() -> None:
    """Settings for the whole process, which must come before the slow imports."""
    # Searching the imported modules for garbage, as they load and at exit, would take a quarter of a short run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    # The matrices are too small for threads, which spin while they wait for work.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Or pydantic reads the metadata of every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")


def main() -> None:
    _start_lightly()
    from scam.cli.application import COMMANDS, application
    from scam.cli.terminal import print_message, print_notes

    for stream in (sys.stdout, sys.stderr):
        # A name in another script must not end the run on a terminal that cannot show it.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: print_message("warning", str(message))
    print_notes()
    app = application([name for name in sys.argv[1:2] if name in COMMANDS] or COMMANDS)
    try:
        try:
            app(prog_name="scam")
        finally:
            sys.stdout.flush()
    except ModelError as error:
        for problem in error.problems:
            print_message("error", str(problem))
        sys.exit(2)
    except ResultError as error:
        print_message("error", str(error))
        sys.exit(2)
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            print_message("error", f"cannot write {error.filename or 'the output'}: {reason(error)}.")
        # Or Python would try again as it leaves.
        sys.stdout = io.StringIO()
        sys.exit(2)
