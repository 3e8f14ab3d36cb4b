"""A skyline matrix, laid out for the vectorised elimination in skyline.h."""

cimport cython
from libc.limits cimport INT_MAX
from libc.string cimport memset

import numpy as np


cdef extern from "skyline.h" nogil:
    int factorise_tiles(void*, void*, const int*, const int*, int)
    void substitute_tiles(const void*, const void*, const int*, const int*, int, void*)


@cython.final
cdef class Skyline:
    """`places` has the place of each unknown in the order of elimination."""

    def __cinit__(self, places):
        self.arena, self.size = Arena(), len(places)
        self.places, self.rows = self.arena.indices(places, self.size, 0, self.size - 1), (self.size + 3) // 4
        self.firsts = self.arena.indices(np.arange(self.rows), self.rows, 0, self.rows)
        self.origins = <int*> self.arena.allocate(self.rows, sizeof(int))
        self.vector = self.arena.zeros(4 * self.rows)

    cdef void couple(self, const int* unknowns, int count) noexcept:
        cdef int first = self.rows, i, row
        for i in range(count):
            if unknowns[i] >= 0:
                first = min(first, self.places[unknowns[i]] >> 2)
        for i in range(count):
            if unknowns[i] >= 0:
                row = self.places[unknowns[i]] >> 2
                self.firsts[row] = min(self.firsts[row], first)

    cdef int allocate(self) except -1:
        cdef long long pairs = 0
        cdef int i, j
        for i in range(self.rows):
            self.origins[i] = pairs - self.firsts[i]
            pairs += i - self.firsts[i]
            if 32 * (pairs + self.rows) >= INT_MAX:
                raise MemoryError("the stiffness matrix is too large")
            for j in range(self.firsts[i], i):
                self.work += 128 * (1 + j - max(self.firsts[i], self.firsts[j]))
        self.length = 16 * self.rows + 32 * pairs
        self.values = self.arena.zeros(self.length + SPARE)
        self.pairs = self.values + 16 * self.rows
        return 0

    cdef void clear(self) noexcept nogil:
        cdef int i
        memset(self.values, 0, (self.length + SPARE) * sizeof(double))
        for i in range(self.size, 4 * self.rows):
            self.values[16 * (i >> 2) + 5 * (i & 3)] = 1

    cdef bint factorise(self) noexcept nogil:
        return not factorise_tiles(self.pairs, <void*> self.values, self.firsts, self.origins, self.rows)

    cdef void substitute(self, double* vector, int count) noexcept nogil:
        cdef int i
        memset(self.vector, 0, 4 * self.rows * sizeof(double))
        for i in range(count):
            self.vector[self.places[i]] = vector[i]
        substitute_tiles(self.pairs, <void*> self.values, self.firsts, self.origins, self.rows, <void*> self.vector)
        for i in range(count):
            vector[i] = self.vector[self.places[i]]


def solve_skyline(rows, columns, values, loads, int repeats=1):
    """For tests and benchmarks: the solution with these entries, and whether no pivot was negative."""
    cdef Skyline matrix = Skyline(np.arange(len(loads)))
    cdef int count = len(values), i, _
    cdef int* ends = matrix.arena.indices(np.column_stack([rows, columns]), 2 * count, 0, matrix.size - 1)
    cdef const double* entries = matrix.arena.doubles(values, count)
    cdef double[::1] given = np.array(loads, float), found = np.zeros(matrix.size)
    cdef bint positive = False
    for i in range(count):
        matrix.couple(ends + 2 * i, 2)
    matrix.allocate()
    for i in range(count):
        ends[i] = offset(matrix, ends[2 * i], ends[2 * i + 1])
    for _ in range(repeats):
        matrix.clear()
        for i in range(count):
            matrix.values[ends[i]] += entries[i]
        positive = matrix.factorise()
        found[:] = given
        matrix.substitute(&found[0], matrix.size)
    return np.asarray(found), positive
