"""Pictures of a result, and its HTML page."""

from functools import partial

from scam._lazy import submodule

__getattr__ = partial(submodule, __name__)
