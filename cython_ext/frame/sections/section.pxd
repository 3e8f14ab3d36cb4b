# What a member needs from a section.
#
# Deformation is (axial strain at the member's axis, curvature) and force is (N, M). Tension is positive.
# The strain at height y is strain - curvature * y, so a positive moment compresses the +y side.
# A section is never changed after it is made: members and threads share it, and keep the history.

from ...memory cimport Arena
from .shortcuts cimport Linear, Stack, Strip


cdef struct Response:
    double force[2]
    double tangent[4]       # dN/dstrain, dN/dcurvature, dM/dstrain, dM/dcurvature
    double shear            # shear strain per unit of shear force
    double shear_slope[2]   # its derivative by the deformation
    double fatigue          # Miner's sum of its most worn bar; set only where bars wear


cdef struct History:
    # All zeros means undamaged.
    const double* committed
    double* trial           # to be committed: a response writes all of it that it will later read
    double* committed_only         # too large to write in every iteration: only `commit` changes it


cdef struct MemberDemand:
    double forces[3]            # the member's q
    double faces[2][2]          # the deformations at its two faces
    double shear                # the larger of those at its faces, in size


cdef enum:
    # The order of scam.engine.KINDS.
    CRACKING
    FIRST_YIELD
    FLEXURAL_CAPACITY
    CRUSHING
    AXIAL_YIELD
    OUTSIDE_TABLE
    STRAND_YIELD
    BOND_SLIP
    CORE_CRUSHING
    BAR_FRACTURE
    DIAGONAL_CRACKING
    SHEAR_FAILURE
    SLIDING
    UPLIFT
    DEFORMATION_LIMIT
    SECTION_EVENTS
    JUMP = SECTION_EVENTS
    COLLAPSE


cdef class Section:
    cdef Arena arena
    cdef readonly int history_size, committed_only_size    # in doubles
    cdef int parts_history_size         # the end of the history, which `add_parts` writes
    cdef bint has_parts
    cdef int strip_count, stack_count   # of those, if they have the one shortcut or the other
    cdef readonly double axial_stiffness, bending_stiffness     # initial EA, and EI about the centroid
    cdef double shear_flexibility       # where it is constant
    cdef readonly double prestress      # the force locked into it
    cdef double reach, yield_force      # its furthest point from the axis; the force of all its bars in tension
    cdef bint has_corners               # events are kinks of the response, worth stepping to exactly

    # A response is these two in turn. `start` sets all of `out`, from the bars alone if the section has parts.
    cdef void start(self, const double* deformation, History history, Response* out) noexcept nogil
    cdef void add_parts(self, const double* deformation, History history, Response* out) noexcept nogil

    # Write one lane of their shortcuts: for the committed history, and for this deformation.
    cdef void describe_start(self, History history, Linear* out, int lane) noexcept nogil
    cdef void describe_parts(self, const double* deformation, Strip* out, int lane) noexcept nogil
    cdef int describe_stacks(self, Stack* out, int lane) except -1      # once

    # Its strips then hold no more.
    cdef bint is_damaged(self, const double* history) noexcept nogil

    # Called on commit. True if the shortcut for `start` has changed.
    cdef bint commit(
        self, const double* deformation, const MemberDemand* member, double* committed_only
    ) noexcept nogil

    # For a strength that `commit` takes from its member: by what share it is now out of date.
    cdef double strength_lag(self, const MemberDemand* member, const double* committed_only) noexcept nogil

    # For a link that fails in shear: its force over its strength.
    cdef double shear_use(self, const double* forces, const double* committed_only) noexcept nogil

    # For each kind of event that it can have, a unit-free margin that rises through zero when it happens.
    cdef void margins(
        self, const double* deformation, double axial_force, const double* committed_only, double* out
    ) noexcept nogil

    # Given those margins, the change of strain anywhere within `reach` of the axis that cannot bring any event in
    # `kinds`, which has a bit for each. That holds while the axial force is below `yield_force`.
    cdef double clearance(self, const double* margins, unsigned int kinds) noexcept nogil


cdef inline void respond(Section section, const double* deformation, History history, Response* out) noexcept nogil:
    section.start(deformation, history, out)
    section.add_parts(deformation, history, out)
