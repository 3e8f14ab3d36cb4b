"""Shares a floor's lateral force among its nodes."""

from libc.math cimport INFINITY, exp, fabs, sqrt

from ..linalg.skyline cimport add, offset
from ..memory cimport greater, lesser

# The give, as a share of the floor's mean displacement. The floors of the mesh have the same.
cdef double SLIP = 0.5


cdef int read_diaphragm(Diaphragm* floor, Arena arena, object given, int equation_count) except -1:
    floor.count, floor.force, floor.least_give = len(given.equations), given.force, given.least_give
    floor.equations = arena.indices(given.equations, floor.count, 0, equation_count - 1)
    floor.shares = arena.doubles(given.shares, floor.count)
    return 0


cdef void couple_floor(const Diaphragm* floor, Skyline matrix) noexcept:
    cdef int[3] unknowns = [floor.means, floor.means + 1, 0]
    cdef int i
    if not floor.means:
        matrix.couple(floor.equations, floor.count)
    for i in range(floor.count if floor.means else 0):
        unknowns[2] = floor.equations[i]
        matrix.couple(unknowns, 3)


cdef int find_entries(Diaphragm* floor, Arena arena, Skyline matrix) except -1:
    cdef int count = 0 if floor.means else floor.count, i, j
    floor.entries = <int*> arena.allocate(<Py_ssize_t> count * count, sizeof(int))
    for i in range(count):
        for j in range(count):
            floor.entries[count * i + j] = offset(matrix, floor.equations[i], floor.equations[j])
    return 0


cdef void remember_sway(Diaphragm* floor, const double* displacements) noexcept nogil:
    cdef double mean = 0
    cdef int i
    for i in range(floor.count):
        mean += floor.shares[i] * displacements[floor.equations[i]]
    floor.widest = greater(floor.widest, fabs(mean))


cdef void share_out(Diaphragm* floor, const double* displacements, double load_factor, double* pattern) noexcept nogil:
    cdef double sign = 1 if load_factor * floor.force >= 0 else -1
    cdef double mean = 0, hindmost = INFINITY, total = 0, loaded = 0, per_give
    cdef const int* at = floor.equations
    cdef int i
    for i in range(floor.count):
        mean += floor.shares[i] * displacements[at[i]]
        hindmost = lesser(hindmost, sign * displacements[at[i]])
    per_give = 1 / sqrt(floor.least_give ** 2 + (SLIP * greater(fabs(mean), floor.widest)) ** 2)
    for i in range(floor.count):
        pattern[at[i]] = floor.shares[i] * exp((hindmost - sign * displacements[at[i]]) * per_give)
        total += pattern[at[i]]
        loaded += pattern[at[i]] * displacements[at[i]]
    floor.loaded_mean, floor.rate = loaded / total, sign * load_factor * per_give
    floor.growth = SLIP * SLIP * mean * per_give * per_give if fabs(mean) >= floor.widest else 0
    total = floor.force / total
    for i in range(floor.count):
        pattern[at[i]] *= total


cdef void add_sharing_stiffness(
    const Diaphragm* floor, const double* displacements, const double* pattern, Skyline matrix
) noexcept nogil:
    cdef const int* at = floor.equations
    cdef double* values = matrix.values
    cdef double rate, ahead, per_force = 1 / floor.force
    cdef int i, j, loaded = floor.means, plain = floor.means + 1
    for i in range(floor.count):
        rate, ahead = floor.rate * pattern[at[i]], (displacements[at[i]] - floor.loaded_mean) * floor.growth
        add(matrix, at[i], at[i], rate)
        if floor.means:
            add(matrix, at[i], loaded, -rate)
            add(matrix, at[i], plain, -rate * ahead)
            add(matrix, loaded, at[i], -pattern[at[i]] * per_force)
            add(matrix, plain, at[i], -floor.shares[i])
            continue
        for j in range(floor.count):
            values[floor.entries[floor.count * i + j]] -= rate * (pattern[at[j]] * per_force + ahead * floor.shares[j])
