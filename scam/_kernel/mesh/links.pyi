from collections.abc import Sequence

from scam._kernel.linalg.cholesky import Cholesky
from scam.arrays import Floats

class Links:
    rests: Floats
    held_forces: Floats
    stretches: Floats
    forces: Floats
    def __init__(self, links: Sequence[object], matrix: Cholesky) -> None: ...
