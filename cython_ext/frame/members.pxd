# The flexibility element (Spacone, Filippou and Taucer, 1996), with no iteration of its own.
#
# Its basic forces q are N at mid-span and M at the two faces of the clear span, in the sections' signs.
# Statics gives the forces at each station. The stations' deformations sum to the basic deformations.
# These are its records. The iteration works on groups of members: see groups.pxd.

from libc.math cimport fabs

from ..memory cimport greater
from .corotation cimport Shape
from .sections.section cimport MemberDemand
from .state cimport State


cdef struct Station:
    # A section, or a link for sliding or shear failure. The ten numbers are scam.frame.members.Station.
    double statics[2]           # its M is these shares of the moments at the faces
    double rotation[2]          # the end rotations that a unit of its curvature gives
    double axial_length         # the elongation that a unit of its strain gives
    double shear_length         # the length over which its shear flexibility acts
    double weight               # the length that it stands for, slip included
    double axial, moment, shear     # from the load on the span, under full gravity
    int slot, lane
    void* section
    double scale[2]             # the roots of the section's initial EA and EI
    double* committed           # the three parts of its section's History
    double* trial
    double* committed_only
    # Set once its member starts to lose strength:
    double weak_from, furthest  # the size of its curvature then, and the greatest since
    double weakening            # the share of its moment that it loses, per unit of further curvature


cdef struct Degradation:
    # See degradation.pxd. Up to `pieces`, these are the fields of scam.frame.degradation.Degradation.
    void* rule                  # a DeformationLimit, or NULL
    double residual, end        # the share of its strength that it keeps, up to this multiple of its limit
    double sway_share           # its clear span, over the height that a slide or a shear failure is measured against
    double longest_span         # the greatest M / V that its straight run can have
    double elastic              # its curvature at yield
    double whole                # the clear span of the member that it is a piece of
    const double* pieces[2]     # if that member ends at this face, for each piece: how many members on, and two weights
    int piece_count[2]
    double furthest             # the greatest chord rotation so far
    double limit                # 0 until it starts to lose strength
    bint by_shear


cdef struct Member:
    Station* stations
    int count
    int last_section            # the station at the second face. Links follow it.
    int group, lane
    int equations[6]            # x, y and rotation at each node
    double per_length           # 1 / clear span
    bint hinged[2]
    bint slipping[2]            # its bars slip out of the joint at this face
    bint is_uneven              # its stations have different sections
    bint upright                # it can lift off
    double squash_length        # what its shortening is measured against; 0 if it cannot be squashed
    Shape shape                 # for large displacements
    Degradation degradation


cdef inline double force_of(const Member* member, const State* state, int which) noexcept nogil:
    return state.forces[member.group].basic[which][member.lane]


cdef inline double shear_of(const Member* member, const State* state) noexcept nogil:
    # Without that from the load on the span.
    return (force_of(member, state, 2) - force_of(member, state, 1)) * member.per_length


cdef inline double strain_of(const Station* station, const State* state) noexcept nogil:
    return state.deformations[station.slot].strain[station.lane]


cdef inline double curvature_of(const Station* station, const State* state) noexcept nogil:
    return state.deformations[station.slot].curvature[station.lane]


cdef inline double shear_flexibility_of(const Station* station, const State* state) noexcept nogil:
    return state.responses[station.slot].shear[station.lane]


cdef inline void find_demand(const Member* member, const State* state, MemberDemand* out) noexcept nogil:
    cdef const Station* face
    cdef double chord = shear_of(member, state)
    cdef int i
    out.shear = 0
    for i in range(3):
        out.forces[i] = force_of(member, state, i)
    for i in range(2):
        face = member.stations + i * member.last_section
        out.faces[i][0], out.faces[i][1] = strain_of(face, state), curvature_of(face, state)
        out.shear = greater(out.shear, fabs(chord + state.gravity * face.shear))
