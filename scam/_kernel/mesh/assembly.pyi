from scam._kernel.linalg.cholesky import Cholesky
from scam._kernel.mesh.bars import Bars
from scam._kernel.mesh.elements import Elements
from scam._kernel.mesh.links import Links

class Mesh:
    passes: int
    matrix: Cholesky
    elements: Elements
    bars: Bars
    links: Links
    def __init__(self, packed: object) -> None: ...
    def commit_slip(self) -> None: ...
