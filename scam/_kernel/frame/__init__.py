"""The frame engine's numerics."""

from scam._kernel.frame.drift_rules import DeformationLimit
from scam._kernel.frame.newton import Solver
from scam._kernel.frame.reading import read_frame
from scam._kernel.frame.recording import Recorder
from scam._kernel.frame.scam1991 import ReportSolver, tapered_stiffness
from scam._kernel.frame.sections.fibres import FibreSection
from scam._kernel.frame.sections.section import Section as SectionLaw
from scam._kernel.frame.sections.section import SectionDriver
from scam._kernel.frame.sections.shear_link import ShearLink
from scam._kernel.frame.sections.tabulated import TabulatedSection
from scam._kernel.frame.sections.user_curves import UserCurveSection
from scam._kernel.frame.stepping import Outcome, Stepper

__all__ = [
    "DeformationLimit",
    "FibreSection",
    "Outcome",
    "Recorder",
    "ReportSolver",
    "SectionDriver",
    "SectionLaw",
    "ShearLink",
    "Solver",
    "Stepper",
    "TabulatedSection",
    "UserCurveSection",
    "read_frame",
    "tapered_stiffness",
]
