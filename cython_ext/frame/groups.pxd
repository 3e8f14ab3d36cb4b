# One group's share of a Newton iteration over nodes and sections together. The arithmetic is in groups.h.
#
# Fields hold one value for each lane, and have the meanings of those in members.pxd. A lane with no member, or with
# no station in a slot, is filled so that it stays at rest.

from .state cimport Forces, State


cdef extern from "groups.h" nogil:
    ctypedef struct Slot:
        double statics[2][4]
        double rotation[2][4]
        double axial_length[4]
        double shear_length[4]
        double axial[4]
        double moment[4]
        double shear[4]
        double present[4]               # 1, or 0 where there is no station
        double initial[2][4]            # the section's EA and EI
        double weight[4]
        # Set by `linearise`:
        double flexibility[4][4]        # the inverse of the section's tangent
        double sway_rate[2][4]          # of its member, by its deformation
        # Set by `condense`:
        double correction[2][4]         # the deformation that would remove the section's unbalance

    ctypedef struct Group:
        int first, count                # its slots
        int members[4]                  # or -1
        int equations[6][4]             # x, y and rotation at each node
        int entries[6][6][4]            # in the values of the matrix, by column and row
        double transform[3][6][4]       # from node displacements to basic deformations
        double per_length[4]
        double sway_flexibility[4]      # flexibility under shear that the stations leave out
        double load_deformations[3][4]  # deformations under full gravity that the stations leave out
        double added_flexibility[3][3][4]   # elastic, where its stations stand for more, or less, than its length
        double joined[2][4]             # 1, or 0 at a hinged face
        bint has_p_delta
        double transverse[6][4]         # from node displacements to one face's movement across the other
        double arms[2][4]               # the rigid arms' lengths along the member
        # Set by `follow_nodes`:
        double whole[3][4]              # the basic deformations that the nodes ask for
        double geometric[6][4]          # P-delta: the further forces at the nodes, per unit of N
        # Set by `linearise`:
        double stiffness[3][3][4]
        # Set by `condense`:
        double force_correction[3][4]   # the change of q if the nodes stay where they are

    void follow_nodes(Group* group, const double* displacements)

    # A `guarded` tangent is symmetric and positive, so that the step it gives lowers the energy.
    void linearise(Group* group, Slot* slots, const State* state, const Forces* q, bint guarded)

    void condense(Group* group, Slot* slots, const State* state, const Forces* q)

    void node_forces(const Group* group, const Forces* q, double[6][4] out)
    void subtract_forces(const Group* group, const Forces* q, bint corrected, double* loads)
    void add_stiffness(const Group* group, const Forces* q, double* matrix)

    # The changes of q and of the stations' deformations that go with the change of the displacements.
    void recover(const Group* group, const Slot* slots, State* change, Forces* q)


cdef extern from "measures.h" nogil:
    # Of all `count` groups. Moments and rotations count over the typical member length, `span`.
    double largest_basic_force(const Forces* q, int count, double per_span)
    double section_unbalance(const Group*, int count, const Slot*, const State*, double per_span, int* worst_member)
    # Between a member and its nodes. `movement` is the largest in a station.
    double largest_gap(const Group*, int count, const Slot*, const State*, double span, double* movement)
    double slope_of_energy(const Group*, int count, const Slot*, const State* state, const State* change)
