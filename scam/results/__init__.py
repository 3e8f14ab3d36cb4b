"""The result of a run, and its HDF5 file."""

from functools import partial

from scam._lazy import submodule

__getattr__ = partial(submodule, __name__)
