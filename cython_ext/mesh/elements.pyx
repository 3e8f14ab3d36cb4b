"""Lays the elements out in groups, for the vectorised loops in forces.h and damage.h."""

from libc.math cimport INFINITY


cdef extern from "forces.h" nogil:
    enum:
        LANES
        ENTRIES

    ctypedef double Lanes[LANES]

    ctypedef struct Solid:
        Lanes strength[2]
        Lanes peak[2]
        Lanes opening[2]
        Lanes residual[2]

    ctypedef struct Caps:
        pass

    ctypedef struct Damage:
        pass

    ctypedef struct Joints:
        Lanes cohesion, friction, softening_slip, clamping, strength, bond

    ctypedef struct History:
        Solid solid
        Lanes width, height
        Damage damage[4]
        Lanes around[3]
        Lanes balanced[5]

    ctypedef struct Group:
        int equations[4][LANES]
        Lanes per_width, per_height, volume, modulus, shear
        Caps caps[4]
        Lanes strain[5]
        History* history
        Joints* joints

    void start_caps(const Solid* solid, Caps* caps, Damage* damage, int j)
    void commit_joints(const History* history, Joints* joints)
    void add_group_forces(Group* groups, int count, const double* u, double* forces)
    void add_group_stiffness(const Group* groups, int count, const int* places, double* values)


cdef extern from "damage.h" nogil:
    enum:
        ELEMENT_FIELDS

    void soften_group(Group* group, History* history)
    void describe_group(const Group* group, int count, float* out, Py_ssize_t apart)


cdef class Elements:
    """Copies the elements of a scam.mesh.packing.Packed."""

    def __cinit__(self, packed, Cholesky matrix not None):
        self.arena, self.matrix, self.count = Arena(), matrix, len(packed.sizes)
        self.group_count = (self.count + LANES - 1) // LANES
        self.groups = self.arena.allocate(self.group_count, sizeof(Group))
        read_elements(self, packed)
        read_joints(self, packed)
        find_places(self)

    def describe(self, float[:, ::1] fields not None):
        """Writes a row for each field, as the last pass ended."""
        cdef int i, lanes
        if tuple(fields.shape)[:2] != (ELEMENT_FIELDS, self.count):
            raise ValueError("the array does not fit the elements")
        with nogil:
            for i in range(self.group_count):
                lanes = min(self.count - i * LANES, <int> LANES)
                describe_group(<Group*> self.groups + i, lanes, &fields[0, i * LANES], self.count)

    def balanced_stresses(self, double[:, ::1] stresses not None):
        """Writes each element's five stresses, as the last pass ended."""
        cdef int i, k
        if tuple(stresses.shape)[:2] != (self.count, 5):
            raise ValueError("the array does not fit the elements")
        for i in range(self.count):
            for k in range(5):
                stresses[i, k] = (<Group*> self.groups)[i // LANES].history.balanced[k][i % LANES]

    cdef void commit_slip(self) noexcept nogil:
        cdef Group* groups = <Group*> self.groups
        cdef int i
        for i in range(self.group_count):
            if groups[i].joints:
                commit_joints(groups[i].history, groups[i].joints)

    cdef void add_forces(self, const double* u, double* forces) noexcept nogil:
        add_group_forces(<Group*> self.groups, self.group_count, u, forces)

    cdef void add_stiffness(self) noexcept nogil:
        add_group_stiffness(<Group*> self.groups, self.group_count, self.places, self.matrix.values)

    cdef void mean_strains(self, const int* cells, double* grid) noexcept nogil:
        cdef const Group* group
        cdef double* cell
        cdef int i, j
        for i in range(self.count):
            group, j, cell = <Group*> self.groups + i // LANES, i % LANES, grid + 4 * cells[i]
            cell[0] = (group.strain[0][j] + group.strain[1][j]) / 2
            cell[1] = (group.strain[2][j] + group.strain[3][j]) / 2
            cell[2], cell[3] = group.shear[j], 1

    cdef void soften(self, const int* cells, const double* grid) noexcept nogil:
        cdef Group* groups = <Group*> self.groups
        cdef int i, k
        for i in range(self.count):
            for k in range(3):
                groups[i // LANES].history.around[k][i % LANES] = grid[4 * cells[i] + k] / grid[4 * cells[i] + 3]
        for i in range(self.group_count):
            soften_group(groups + i, groups[i].history)


cdef int read_elements(Elements elements, object packed) except -1:
    cdef Arena scratch = Arena()
    cdef int count = elements.count, kinds = len(packed.solids), held = elements.matrix.size, place, i, j, k, x, y
    cdef const int* equations = scratch.indices(packed.equations, 8 * count, 0, held)
    cdef const int* solid_of = scratch.indices(packed.solid_of, count, 0, kinds - 1)
    cdef const double* sizes = scratch.doubles(packed.sizes, 3 * count)
    cdef const double* solids = scratch.doubles(packed.solids, 7 * kinds)
    cdef History* histories = <History*> elements.arena.allocate(elements.group_count, sizeof(History))
    cdef const double* given
    cdef History* history
    cdef Group* group
    for place in range(elements.group_count * LANES):
        group, history = <Group*> elements.groups + place // LANES, histories + place // LANES
        i, j, group.history = min(place, count - 1), place % LANES, history
        for k in range(4):
            x, y = equations[8 * i + 2 * k], equations[8 * i + 2 * k + 1]
            if not (x == y == held or x + 1 == y < held):
                raise ValueError("a node must be held, or have two equations in a row")
            group.equations[k][j] = x if place < count else held
        history.width[j], history.height[j] = sizes[3 * i], sizes[3 * i + 1]
        group.per_width[j], group.per_height[j] = 1 / sizes[3 * i], 1 / sizes[3 * i + 1]
        group.volume[j] = sizes[3 * i] * sizes[3 * i + 1] * sizes[3 * i + 2] if place < count else 0
        given = solids + 7 * solid_of[i]
        group.modulus[j] = given[0]
        for k in range(2):
            history.solid.strength[k][j], history.solid.opening[k][j] = given[1 + k], given[3 + k]
            history.solid.residual[k][j], history.solid.peak[k][j] = given[5 + k], 2 * given[1 + k] / given[0]
        for k in range(4):
            start_caps(&history.solid, &group.caps[k], &history.damage[k], j)
    return 0


cdef int read_joints(Elements elements, object packed) except -1:
    cdef Arena scratch = Arena()
    cdef const double* given = scratch.doubles(packed.joints, 4 * elements.count)
    cdef Joints* every = <Joints*> elements.arena.allocate(elements.group_count, sizeof(Joints))
    cdef const double* bed
    cdef Joints* joints
    cdef int i, j
    for i in range(elements.group_count * LANES):
        joints, j = every + i // LANES, i % LANES
        joints.softening_slip[j] = joints.strength[j] = INFINITY
        if i < elements.count and given[4 * i + 2]:
            bed, (<Group*> elements.groups)[i // LANES].joints = given + 4 * i, joints
            joints.cohesion[j], joints.friction[j] = bed[0], bed[1]
            joints.softening_slip[j], joints.clamping[j] = bed[2], bed[3]
            joints.strength[j], joints.bond[j] = bed[0] + bed[1] * bed[3], 1
    return 0


cdef int find_places(Elements elements) except -1:
    cdef int* place = <int*> elements.arena.allocate(elements.group_count, ENTRIES * LANES * sizeof(int))
    cdef const Group* group
    cdef int held = elements.matrix.size, i, row, column, j
    elements.places = place
    for i in range(elements.group_count):
        group = <Group*> elements.groups + i
        for column in range(8):
            for row in range(column, 8):
                for j in range(LANES):
                    place[j] = elements.matrix.place(
                        min(group.equations[row // 2][j] + row % 2, held),
                        min(group.equations[column // 2][j] + column % 2, held),
                    )
                place += LANES
    return 0
