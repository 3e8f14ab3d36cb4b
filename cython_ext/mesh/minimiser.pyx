"""Finds the least energy of one pass, while the displacement that does work with the pattern is held.

With frozen strengths that problem is convex, so any direction downhill and a line search must reach its one answer.
The directions are Newton's. A factorisation serves several of them, corrected by L-BFGS (Nocedal, 1980).
"""

from libc.math cimport INFINITY, sqrt
from libc.string cimport memcpy

import numpy as np

from ..memory cimport Arena, greater, lesser
from .assembly cimport Mesh


cdef enum:
    MAX_PAIRS = 32


cdef extern from "../linalg/vectors.h" nogil:
    double dot(const double* a, const double* b, int count)
    void add_multiple(double* target, double factor, const double* source, int count)


cdef class Minimiser:
    """Python sets `loads` and `pattern`, and may move `displacements`. Each has one more place, for held directions.

    The `load_factor` is the multiple of the pattern that balances the wall best. It is 0 while the pattern is.
    """

    cdef Mesh mesh
    cdef Arena arena
    cdef int size
    cdef readonly object displacements, loads, pattern, response
    cdef double* u
    cdef const double* held_loads
    cdef const double* pushed
    cdef double* unit           # `response`: the displacements under the pattern, by the last factorisation
    cdef double* unbalanced
    cdef double* direction
    cdef double* moves          # the pairs of L-BFGS
    cdef double* changes
    cdef double curvatures[<int> MAX_PAIRS]
    cdef int pairs
    cdef int age                # iterations since the last factorisation; negative if it must be made anew
    cdef public int reuse       # the most that one factorisation serves
    cdef readonly double load_factor, residual
    cdef readonly long iterations, factorisations

    def __cinit__(self, Mesh mesh not None):
        cdef double[::1] view
        self.mesh, self.arena, self.size, self.age = mesh, Arena(), mesh.equation_count, -1
        arrays = np.zeros((4, self.size + 2))
        self.displacements, self.loads, self.pattern, self.response = arrays[:, :self.size + 1]
        view = arrays.ravel()
        self.u, self.held_loads = &view[0], &view[self.size + 2]
        self.pushed, self.unit = &view[2 * (self.size + 2)], &view[3 * (self.size + 2)]
        self.unbalanced, self.direction = self.arena.zeros(self.size + 2), self.arena.zeros(self.size + 1)
        self.moves = self.arena.zeros(<Py_ssize_t> MAX_PAIRS * self.size)
        self.changes = self.arena.zeros(<Py_ssize_t> MAX_PAIRS * self.size)
        self.reuse = 8

    def refresh(self):
        """Factorises the tangent at the present displacements. Needed after a change of the pattern."""
        cdef bint done
        with nogil:
            self.evaluate()
            done = self.linearise()
        return done

    def tangent_response(self, loads):
        """The displacements under these loads alone, by the last factorisation."""
        cdef double[::1] vector = np.array(loads, float)
        if len(vector) != self.size + 1 or self.age < 0:
            raise ValueError("this needs a factorisation, and a load for each equation")
        with nogil:
            self.solve(&vector[0])
        return np.asarray(vector)

    def soften(self):
        """Ends a pass. Returns the change in the load factor that the lower strengths would bring."""
        cdef double before = self.load_factor
        with nogil:
            self.mesh.soften()
            self.evaluate()
        return self.load_factor - before

    def minimise(self, double tolerance, int iterations):
        """True once the norm of the unbalanced forces is within the tolerance. Call it again to go on."""
        cdef int _
        with nogil:
            self.evaluate()
            self.pairs = 0
            for _ in range(iterations):
                if not tolerance < self.residual < INFINITY:
                    break
                if not 0 <= self.age < min(self.reuse, MAX_PAIRS) and not self.linearise():
                    self.residual = INFINITY
                    break
                self.iterate()
        return self.residual <= tolerance

    cdef void solve(self, double* vector) noexcept nogil:
        self.mesh.links.solve(vector, self.mesh.links.count)

    cdef void evaluate(self) noexcept nogil:
        cdef int i
        self.mesh.internal_forces(self.u, self.unbalanced)
        for i in range(self.size):
            self.unbalanced[i] = self.held_loads[i] - self.unbalanced[i]
        self.load_factor = 0
        self.balance()

    cdef void balance(self) noexcept nogil:
        """Adds the multiple of the pattern that leaves forces which do not move the controlled displacement."""
        cdef double flexibility = dot(self.unit, self.pushed, self.size), more
        if flexibility > 0:
            more = -dot(self.unit, self.unbalanced, self.size) / flexibility
            self.load_factor += more
            add_multiple(self.unbalanced, more, self.pushed, self.size)
        self.residual = sqrt(dot(self.unbalanced, self.unbalanced, self.size))
        if not self.residual < INFINITY:
            self.residual = INFINITY

    cdef bint linearise(self) noexcept nogil:
        """In the state of the last `evaluate`."""
        self.factorisations += 1
        self.age, self.pairs = -1, 0
        if not self.mesh.factorise():
            return False
        memcpy(self.unit, self.pushed, self.size * sizeof(double))
        self.solve(self.unit)
        self.balance()
        self.age = 0
        return True

    cdef void iterate(self) noexcept nogil:
        cdef double shares[<int> MAX_PAIRS]
        cdef Py_ssize_t n = self.size
        cdef double* move = self.moves + self.pairs * n
        cdef double* change = self.changes + self.pairs * n
        cdef double share
        cdef int k
        memcpy(self.direction, self.unbalanced, n * sizeof(double))
        for k in range(self.pairs - 1, -1, -1):
            shares[k] = dot(self.moves + k * n, self.direction, n) / self.curvatures[k]
            add_multiple(self.direction, -shares[k], self.changes + k * n, n)
        self.solve(self.direction)
        for k in range(self.pairs):
            share = dot(self.changes + k * n, self.direction, n) / self.curvatures[k]
            add_multiple(self.direction, shares[k] - share, self.moves + k * n, n)

        memcpy(change, self.unbalanced, n * sizeof(double))
        share = self.line_search()
        add_multiple(change, -1, self.unbalanced, n)
        for k in range(n):
            move[k] = share * self.direction[k]
        self.curvatures[self.pairs] = dot(move, change, n)
        self.pairs += self.curvatures[self.pairs] > 0
        # A direction that led nowhere is not tried again.
        self.age = self.age + 1 if share else MAX_PAIRS
        self.iterations += 1

    cdef double line_search(self) noexcept nogil:
        """Moves to near the least energy along the direction, and returns that share of it."""
        cdef double first = dot(self.direction, self.unbalanced, self.size)
        cdef double low = 0, high = INFINITY, at_low = first, at_high = 0, share = 1, moved = 0, descent
        cdef double residual = self.residual
        cdef bint gained
        cdef int _
        if not first > 0:
            return 0
        for _ in range(40):
            add_multiple(self.u, share - moved, self.direction, self.size)
            moved = share
            self.evaluate()
            descent = dot(self.direction, self.unbalanced, self.size)
            if 0 <= descent <= 0.7 * first:
                break
            # Past the least energy, a gentle slope may hide a long climb. So convexity must prove a gain,
            # or the unbalance must have fallen.
            gained = low * at_low + (share - low) * descent > 0 or self.residual < residual
            if -0.5 * first <= descent < 0 and gained:
                break
            if descent > 0:
                low, at_low = share, descent
            else:
                high, at_high = share, descent
            if high == INFINITY:
                share *= 3
            else:
                share = low + (high - low) * lesser(greater(at_low / (at_low - at_high), 0.1), 0.9)
        return moved
