from collections.abc import Mapping, Sequence

from scam._kernel.curves import Curve
from scam._kernel.shaped import ShapedSection

class FibreSection(ShapedSection):
    def __init__(
        self,
        parts: Sequence[tuple[Curve, float, float, float, Sequence[float]]],
        bars: Sequence[tuple[Curve, float, float, Sequence[float], float]],
        shear_flexibility: float,
        shear_per_depth: float,
        rules: Sequence[str | Mapping[str, float]],
        count: int,
    ) -> None: ...
