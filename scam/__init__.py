"""Pushover analysis of masonry and concrete walls with openings."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from scam._lazy import submodule
from scam._version import __version__

if TYPE_CHECKING:
    from scam import plot
    from scam.assessment.acceptance.findings import Case, Check, Verdict
    from scam.assessment.assess import Assessment, assess
    from scam.engine import Event, MeshEvent
    from scam.errors import ModelError, ModelWarning, ResultError
    from scam.formats.model_files.loading import load
    from scam.formats.model_files.saving import save
    from scam.frame.idealisation import frame_of
    from scam.frame.sections.diagrams import SectionCurves
    from scam.frame.sections.reduction import reduce_sections
    from scam.frame.subdivision import subdivide
    from scam.model.acceptance import Acceptance
    from scam.model.deformation_limits import DeformationLimit
    from scam.model.frame import Loads, Member, MemberLoad, NodeLoad, Rocking, SectionAt, SpanLoad, Support
    from scam.model.materials import Concrete, Confinement, Masonry, Points, Steel, Strand
    from scam.model.model import Model
    from scam.model.out_of_plane import Building, SlabJoint, SlenderWall, WallEnd
    from scam.model.protocols import Cycles
    from scam.model.sections import (
        Bar,
        Block,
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
    from scam.model.settings import Integration, Options, Pushover, StepRange, WallPushover
    from scam.model.spectrum import AsceSpectrum, EurocodeSpectrum, PointsSpectrum
    from scam.model.wall import CountedWall, Wall
    from scam.model.wall_bars import HorizontalBars, Series, StraightBar, VerticalBars
    from scam.model.wall_parts import Flange, Flanges, Floor, Foundation, Grouting, Opening, PointLoad, Region, Slab
    from scam.out_of_plane.slab_joints import design_joints, moment_rotation, rocking_moment
    from scam.out_of_plane.slender_walls import slender_wall, slenderness_diagram
    from scam.report.calculation.export import write_tables
    from scam.report.calculation.page import write_calculation
    from scam.report.page import write_report
    from scam.report.paraview import write_vtkhdf
    from scam.results.result import Result
    from scam.run import limit_analysis, modes, pushover, read, reversed_push
    from scam.studies.results import StudyResult, read_study
    from scam.studies.running import run_study
    from scam.studies.study import Study
    from scam.studies.study_file import load_study
    from scam.walls.mesh_layout import MeshLayout

__all__ = [
    "Acceptance",
    "AsceSpectrum",
    "Assessment",
    "Bar",
    "Block",
    "Building",
    "Case",
    "Check",
    "Composite",
    "Concrete",
    "Confinement",
    "CountedWall",
    "Cycles",
    "DeformationLimit",
    "Elastic",
    "EurocodeSpectrum",
    "Event",
    "Flange",
    "Flanges",
    "Floor",
    "Foundation",
    "Grouting",
    "HorizontalBars",
    "Integration",
    "Loads",
    "Masonry",
    "Member",
    "MemberLoad",
    "MeshEvent",
    "MeshLayout",
    "Model",
    "ModelError",
    "ModelWarning",
    "MomentCurve",
    "NodeLoad",
    "Opening",
    "Options",
    "Part",
    "PointLoad",
    "Points",
    "PointsSpectrum",
    "Pushover",
    "Rectangle",
    "Region",
    "Result",
    "ResultError",
    "Rocking",
    "SectionAt",
    "SectionCurves",
    "Series",
    "Shear",
    "ShearBranch",
    "Slab",
    "SlabJoint",
    "SlenderWall",
    "SpanLoad",
    "Steel",
    "StepRange",
    "Stirrups",
    "StraightBar",
    "Strand",
    "Study",
    "StudyResult",
    "Support",
    "Table",
    "Verdict",
    "VerticalBars",
    "Wall",
    "WallEnd",
    "WallPushover",
    "__version__",
    "assess",
    "design_joints",
    "frame_of",
    "limit_analysis",
    "load",
    "load_study",
    "modes",
    "moment_rotation",
    "plot",
    "pushover",
    "read",
    "read_study",
    "reduce_sections",
    "reversed_push",
    "rocking_moment",
    "run_study",
    "save",
    "slender_wall",
    "slenderness_diagram",
    "subdivide",
    "write_calculation",
    "write_report",
    "write_tables",
    "write_vtkhdf",
]

# The public names of each module. It is imported when one is first used, because imports are most of a short run.
_NAMES = {
    "assessment.acceptance.findings": "Case Check Verdict",
    "assessment.assess": "Assessment assess",
    "engine": "Event MeshEvent",
    "errors": "ModelError ModelWarning ResultError",
    "formats.model_files.loading": "load",
    "formats.model_files.saving": "save",
    "frame.idealisation": "frame_of",
    "frame.sections.diagrams": "SectionCurves",
    "frame.sections.reduction": "reduce_sections",
    "frame.subdivision": "subdivide",
    "model.acceptance": "Acceptance",
    "model.deformation_limits": "DeformationLimit",
    "model.frame": "Loads Member MemberLoad NodeLoad Rocking SectionAt SpanLoad Support",
    "model.materials": "Concrete Confinement Masonry Points Steel Strand",
    "model.model": "Model",
    "model.out_of_plane": "Building SlabJoint SlenderWall WallEnd",
    "model.protocols": "Cycles",
    "model.sections": "Bar Block Composite Elastic MomentCurve Part Rectangle Shear ShearBranch Stirrups Table",
    "model.settings": "Integration Options Pushover StepRange WallPushover",
    "model.spectrum": "AsceSpectrum EurocodeSpectrum PointsSpectrum",
    "model.wall": "CountedWall Wall",
    "model.wall_bars": "HorizontalBars Series StraightBar VerticalBars",
    "model.wall_parts": "Flange Flanges Floor Foundation Grouting Opening PointLoad Region Slab",
    "out_of_plane.slab_joints": "design_joints moment_rotation rocking_moment",
    "out_of_plane.slender_walls": "slender_wall slenderness_diagram",
    "report.calculation.export": "write_tables",
    "report.calculation.page": "write_calculation",
    "report.page": "write_report",
    "report.paraview": "write_vtkhdf",
    "results.result": "Result",
    "run": "limit_analysis modes pushover read reversed_push",
    "studies.results": "StudyResult read_study",
    "studies.running": "run_study",
    "studies.study": "Study",
    "studies.study_file": "load_study",
    "walls.mesh_layout": "MeshLayout",
}
_MODULE_OF = {name: module for module, names in _NAMES.items() for name in names.split()}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


# Hidden from type checkers, which would otherwise accept a misspelt name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name in _MODULE_OF:
            globals()[name] = getattr(import_module(f"scam.{_MODULE_OF[name]}"), name)
            return globals()[name]
        return submodule(__name__, name)
