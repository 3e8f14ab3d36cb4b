"""What a user can say, and nothing else."""

from functools import partial

from scam._lazy import submodule

__getattr__ = partial(submodule, __name__)
