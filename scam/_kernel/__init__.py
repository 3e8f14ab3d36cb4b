"""The compiled numerics, built from cython_ext/. Private."""

from scam._kernel.curves import Curve
from scam._kernel.equilibrium import Solver
from scam._kernel.fibres import FibreSection
from scam._kernel.frame import Frame
from scam._kernel.links import Link
from scam._kernel.original import ReportSolver, tapered_stiffness
from scam._kernel.recording import Recorder
from scam._kernel.sections import Section as Law
from scam._kernel.sections import Specimen
from scam._kernel.stepping import Outcome, Stepper
from scam._kernel.tabulated import TabulatedSection
from scam._kernel.typed import TypedSection

__all__ = [
    "Curve",
    "FibreSection",
    "Frame",
    "Law",
    "Link",
    "Outcome",
    "Recorder",
    "ReportSolver",
    "Solver",
    "Specimen",
    "Stepper",
    "TabulatedSection",
    "TypedSection",
    "tapered_stiffness",
]
