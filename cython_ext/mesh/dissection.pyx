"""Orders the equations of a grid by nested dissection (George, 1973), which keeps their Cholesky factor sparse.

A grid line cuts a box in two. The equations of each half come first, and those on the line last.
"""

from libc.math cimport INFINITY

import numpy as np

from ..linalg.cholesky import TILE_SIZE


cdef struct Box:
    int low[2]
    int high[2]     # just beyond it


def dissect(counts):
    """`counts` has the number of equations at each crossing of the grid. Returns the slot of the first of them."""
    cdef Dissection order = Dissection(counts)
    order.number(Box([0, 0], counts.shape))
    return np.asarray(order.slots)


cdef class Dissection:
    cdef int[:, ::1] sums, slots
    cdef int next, tile

    def __cinit__(self, counts):
        self.sums = np.pad(counts, (1, 0)).cumsum(axis=0).cumsum(axis=1).astype(np.intc, order="C")
        self.slots, self.tile = np.zeros(counts.shape, np.intc), TILE_SIZE

    cdef int count(self, Box box) noexcept:
        cdef int upper = self.sums[box.high[0], box.high[1]] - self.sums[box.low[0], box.high[1]]
        return upper - self.sums[box.high[0], box.low[1]] + self.sums[box.low[0], box.low[1]]

    cdef void number(self, Box box) noexcept:
        cdef int total = self.count(box), axis, line, before, after, best_axis = -1, best_line = 0, i, j
        cdef double least = INFINITY, cost
        if not total:
            return
        # The best cut is short, as through an opening, and leaves halves that are about equal.
        for axis in range(2 if total > 2 * self.tile else 0):
            for line in range(box.low[axis] + 1, box.high[axis] - 1):
                before = self.count(part(box, axis, box.low[axis], line))
                after = self.count(part(box, axis, line + 1, box.high[axis]))
                if before and after:
                    cost = (total - before - after + 1) / (<double> before * after)
                    if cost < least:
                        least, best_axis, best_line = cost, axis, line
        if best_axis >= 0:
            self.number(part(box, best_axis, box.low[best_axis], best_line))
            # A tile that the halves shared would couple them.
            self.next = (self.next + self.tile - 1) // self.tile * self.tile
            self.number(part(box, best_axis, best_line + 1, box.high[best_axis]))
            box = part(box, best_axis, best_line, best_line + 1)
        for i in range(box.low[0], box.high[0]):
            for j in range(box.low[1], box.high[1]):
                self.slots[i, j] = self.next
                self.next += self.count(part(part(box, 0, i, i + 1), 1, j, j + 1))


cdef inline Box part(Box box, int axis, int low, int high) noexcept:
    box.low[axis], box.high[axis] = low, high
    return box
