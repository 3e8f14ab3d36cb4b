"""The files that scam reads and writes, other than results."""

from functools import partial

from scam._lazy import submodule

__getattr__ = partial(submodule, __name__)
