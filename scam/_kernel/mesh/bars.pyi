from scam._kernel.linalg.cholesky import Cholesky
from scam.arrays import Floats

class Bars:
    strains: Floats
    stresses: Floats
    def __init__(self, packed: object, matrix: Cholesky) -> None: ...
