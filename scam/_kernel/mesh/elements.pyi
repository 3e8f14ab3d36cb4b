import numpy as np
from numpy.typing import NDArray

from scam._kernel.linalg.cholesky import Cholesky
from scam.arrays import Floats

class Elements:
    def __init__(self, packed: object, matrix: Cholesky) -> None: ...
    def describe(self, fields: NDArray[np.float32]) -> None: ...
    def balanced_stresses(self, stresses: Floats) -> None: ...
