"""Lets `scam.model.sections` work after a plain `import scam`, which imports neither."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType


def submodule(package: str, name: str) -> ModuleType:
    """For the `__getattr__` of a package."""
    if name.isidentifier() and not name.startswith("__") and find_spec(f"{package}.{name}"):
        return import_module(f"{package}.{name}")
    raise AttributeError(f"module {package!r} has no attribute {name!r}")
