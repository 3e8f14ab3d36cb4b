# A state of the frame. Members are worked four at a time: a group is four members, each in its own lane, and a
# slot is one station of each.

cdef extern from "state.h" nogil:
    enum: WIDTH

    ctypedef struct Forces:
        double basic[3][4]

    ctypedef struct Deformations:
        double strain[4]
        double curvature[4]

    ctypedef struct Responses:
        double force[2][4]
        double tangent[4][4]
        double shear[4]
        double shear_slope[2][4]
        double fatigue[4]

    ctypedef struct State:
        # The unknowns lie end to end in `values`, so a change of state is one vector.
        double* values
        Forces* forces              # by group
        Deformations* deformations  # by slot
        double* load_factor
        double* displacements       # by equation; held directions share one more, which stays zero
        Responses* responses        # to those deformations
        double gravity              # the share of the gravity load that is applied

    # target = a x + b y, over this many vectors of `values`
    void combine(double* target, double a, const double* x, double b, const double* y, int vectors)
