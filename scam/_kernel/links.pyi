from collections.abc import Mapping, Sequence

from scam._kernel.curves import Curve
from scam._kernel.sections import Section

class Link(Section):
    flexibility: float
    def __init__(
        self,
        web: Mapping[str, float],
        axial_stiffness: float,
        stiffness: float,
        length: float,
        falling: tuple[float, float, float],
        edges: tuple[float, float] = ...,
        capacities: Sequence[tuple[Curve, float]] = ...,
    ) -> None: ...
    def strengths(self, compression: float, span: float, flexure: float = ...) -> tuple[float, float]: ...
