from collections.abc import Sequence

from scam._kernel.curves import Curve
from scam._kernel.sections import Section

class TypedSection(Section):
    def __init__(
        self,
        axial: Curve,
        axial_marks: Sequence[Sequence[float]],
        levels: Sequence[tuple[float, Curve, Curve, float, Sequence[Sequence[float]]]],
        shear_flexibility: float,
        shear_per_depth: float,
        retraces: bool,
    ) -> None: ...
