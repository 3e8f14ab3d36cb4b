from collections.abc import Sequence

from scam.arrays import Floats, Indices

TILE_SIZE: int

class Cholesky:
    size: int
    numbers: int
    operations: float
    def __init__(self, slots: Indices, cliques: Sequence[Indices]) -> None: ...
    def factorise_entries(self, rows: Indices, columns: Indices, values: Floats) -> bool: ...
    def solve(self, loads: Floats) -> Floats: ...
