"""The mesh engine's numerics."""

from scam._kernel.mesh.assembly import Mesh
from scam._kernel.mesh.dissection import dissect
from scam._kernel.mesh.minimiser import Minimiser

__all__ = ["Mesh", "Minimiser", "dissect"]
