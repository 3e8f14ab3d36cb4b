"""The local processes of a study. None outlives it, however it ends."""

import ctypes
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from multiprocessing import Pipe
from typing import Any

_PR_SET_PDEATHSIG = 1
# The workers fill the cores, whichever BLAS NumPy was built with.
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1")


@contextmanager
def local_pool(count: int) -> Iterator[Executor]:
    # loky, because it takes a function from a notebook, and a script needs no main guard.
    import loky

    # Nothing is sent on this pipe. The system closes our end when we die, and each worker sees that.
    lifeline, our_end = Pipe(duplex=False)
    with lifeline, our_end:
        pool = loky.ProcessPoolExecutor(count, env=_ONE_THREAD, initializer=_start_worker, initargs=(lifeline,))
        try:
            yield pool
        finally:
            pool.shutdown(kill_workers=True)


def _start_worker(lifeline: Any) -> None:
    # Ctrl-C reaches every process of the terminal, and is for the study to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_leave_when_cut, args=(lifeline,), daemon=True).start()
    if sys.platform == "linux":
        # This works even while a user's function holds the GIL, which would stall the thread.
        with suppress(OSError, AttributeError):
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))


def _leave_when_cut(lifeline: Any) -> None:
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    # loky's helper processes leave by themselves once the last worker has.
    os._exit(1)
