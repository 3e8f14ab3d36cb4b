from numpy.typing import ArrayLike

from scam.arrays import Floats

def solve_skyline(
    rows: ArrayLike, columns: ArrayLike, values: ArrayLike, loads: ArrayLike, repeats: int = 1
) -> tuple[Floats, bool]: ...
