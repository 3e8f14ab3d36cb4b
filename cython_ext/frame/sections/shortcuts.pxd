# Most sections stay on one branch of their law for many iterations. There, four of them are worked at once, and no
# history changes. A shortcut is exact within its range, and a section that leaves the range answers for itself.
#
# Fields hold one value for each lane. A range leaves out its ends, so one of zeros is empty.

from ..state cimport Deformations, Responses


cdef extern from "shortcuts.h" nogil:
    # In place of Section.start: elastic bars, an elastic section, or a link that sticks.
    ctypedef struct Linear:
        double stiffness[3][4]      # dN/dstrain, dN/dcurvature and dM/dcurvature
        double locked_moment[4]     # at no deformation
        double by_strain[2][4]      # two sums of the deformations, and the range of each
        double by_curvature[2][4]
        double low[2][4]
        double high[2][4]
        double shear[4]             # the uncracked flexibility
        double cracked_shear[4]     # as in ShapedSection; 0 where that flexibility is constant
        double bottom[4]
        double top[4]
        double lost_depth[4]
        double trial_lost_depth[4]  # set by `respond_linearly`

    # The Segment of curves.pxd that the strain at an edge is on.
    ctypedef struct Edge:
        double start[4]
        double end[4]
        double x[4]
        double a[4]
        double b[4]
        double c[4]
        double area[4]
        double moment[4]

    # In place of Section.add_parts: an undamaged part of a table.
    ctypedef struct Strip:
        double centre[4]
        double half_depth[4]
        double width[4]
        Edge edges[2]

    ctypedef struct CrackedShear:
        double lost_depth, shear
        double slope[2]

    CrackedShear cracked_shear_of(
        double strain, double curvature, double bottom, double top, double factor, double uncracked, double lost_depth
    )

    # Each returns a bit for every lane that is out of its range, and leaves that lane's share out.
    int respond_linearly(Linear* linear, const Deformations* deformations, bint cracks, Responses* out)
    int add_strips(const Strip* strips, int count, const Deformations* deformations, Responses* out)


cdef extern from "stacks.h" nogil:
    # In place of Section.add_parts and Section.commit, at any deformation: a part that has layers of Kent and Park.
    ctypedef struct Stack:
        double material[8][4]       # the numbers of a KentPark
        double centre[4]
        double half_depth[4]
        double area[4]              # of a layer; 0 in a lane that has no such part
        int count                   # of layers
        double* crushing            # their history: three vectors for each
        bint cracks                 # any of the materials takes tension
        double* longest             # then, one more vector for each

    void add_stacks(Stack* stacks, int count, const Deformations* deformations, Responses* out)
    void settle_stacks(Stack* stacks, int count, const Deformations* deformations)
