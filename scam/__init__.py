"""Pushover analysis of masonry and concrete walls with openings."""

from scam._version import __version__
from scam.analysis.events import Event
from scam.errors import ModelError, ModelWarning, ResultError
from scam.formats.files import load
from scam.model.frame import Loads, Member, NodeLoad, SpanLoad, Support
from scam.model.materials import Concrete, Confinement, Masonry, Points, Steel, Strand
from scam.model.model import Model
from scam.model.sections import (
    Bar,
    Composite,
    Elastic,
    MomentCurve,
    Part,
    Rectangle,
    Shear,
    ShearBranch,
    Stirrups,
    Table,
)
from scam.model.settings import Integration, Options, Pushover, StepRange
from scam.model.subdivision import subdivide
from scam.results.result import Result
from scam.run import pushover, read
from scam.sections.diagrams import SectionCurves
from scam.sections.reduction import reduce_sections

__all__ = [
    "Bar",
    "Composite",
    "Concrete",
    "Confinement",
    "Elastic",
    "Event",
    "Integration",
    "Loads",
    "Masonry",
    "Member",
    "Model",
    "ModelError",
    "ModelWarning",
    "MomentCurve",
    "NodeLoad",
    "Options",
    "Part",
    "Points",
    "Pushover",
    "Rectangle",
    "Result",
    "ResultError",
    "SectionCurves",
    "Shear",
    "ShearBranch",
    "SpanLoad",
    "Steel",
    "StepRange",
    "Stirrups",
    "Strand",
    "Support",
    "Table",
    "__version__",
    "load",
    "pushover",
    "read",
    "reduce_sections",
    "subdivide",
]  # fmt: skip
