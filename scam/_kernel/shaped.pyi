from collections.abc import Sequence

from scam._kernel.curves import Curve
from scam._kernel.sections import Section

class ShapedSection(Section):
    def __init__(
        self,
        parts: Sequence[tuple[Curve, float, float, float, Sequence[float]]],
        bars: Sequence[tuple[Curve, float, float, Sequence[float], float]],
        shear_flexibility: float,
        shear_per_depth: float,
    ) -> None: ...
