import numpy as np
from numpy.typing import NDArray

from scam._kernel.mesh.assembly import Mesh

class Minimiser:
    displacements: NDArray[np.float64]
    loads: NDArray[np.float64]
    pattern: NDArray[np.float64]
    response: NDArray[np.float64]
    reuse: int
    load_factor: float
    residual: float
    iterations: int
    factorisations: int
    def __init__(self, mesh: Mesh) -> None: ...
    def refresh(self) -> bool: ...
    def tangent_response(self, loads: NDArray[np.float64]) -> NDArray[np.float64]: ...
    def soften(self) -> float: ...
    def minimise(self, tolerance: float, iterations: int) -> bool: ...
