"""Newton's method for one step."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.string cimport memcpy

import numpy as np

from ..memory cimport Arena, lesser
from .assembly cimport EXACT, REUSED
from .members cimport curvature_of, force_of, strain_of
from .state cimport WIDTH, combine

# The largest unbalance in an accepted state, as a share of the largest force. It is never loosened.
cdef double TOLERANCE = 1e-8
cdef int NEWTON_ITERATIONS = 8
# On a smooth stretch or in a large frame, a factorisation is reused below this residual, after an iteration that cut
# it to this share. On an unstable branch that could lead to another equilibrium.
cdef double CLOSE = 1e-5, FAST = 0.1
# Work, in multiply-adds, between two looks at Python's signals: some tens of milliseconds.
cdef double POLL = 1e8


cdef list basic_forces(Frame frame, const State* state):
    cdef int m, i
    return [force_of(frame.members + m, state, i) for m in range(frame.member_count) for i in range(3)]


cdef object unknowns(Frame frame, const State* state):
    cdef int i
    found = [state.load_factor[i] for i in range(frame.equation_count + 2)] + basic_forces(frame, state)
    for i in range(frame.station_count):
        found += [strain_of(frame.stations + i, state), curvature_of(frame.stations + i, state)]
    return np.array(found)


cdef class Solver:
    def __cinit__(self, Frame frame not None, int max_iterations):
        self.frame, self.max_iterations, self.iterates = frame, max_iterations, True
        frame.create(&self.committed)
        frame.create(&self.predicted)
        frame.create(&self.trial)
        frame.create(&self.change)
        frame.create(&self.start)
        frame.create(&self.saved)
        self.scratch = frame.arena.zeros(WIDTH * frame.slot_count)
        frame.respond(&self.committed)

    def elastic_response(self, loads):
        """The displacements, by equation, that the committed tangent gives under these further loads."""
        cdef int i, count = self.frame.equation_count, diaphragm_count = self.frame.diaphragm_count
        cdef double* pattern = self.frame.pattern
        cdef Arena arena = Arena()
        cdef double* given = arena.doubles(loads, count + 1)
        self.frame.copy(&self.committed, &self.trial)
        self.frame.floors.has_fixed_shares = True
        # Prestress moves the frame with no load at all, so that part is taken off.
        self.frame.direction(&self.trial, NULL, EXACT, &self.start)
        self.frame.pattern, self.frame.diaphragm_count = given, 0
        self.trial.load_factor[0] += 1
        self.frame.direction(&self.trial, NULL, EXACT, &self.change)
        self.frame.pattern, self.frame.diaphragm_count = pattern, diaphragm_count
        self.frame.floors.has_fixed_shares = False
        return [self.change.displacements[i] - self.start.displacements[i] for i in range(count + 1)]

    def elastic_forces(self, loads):
        """The basic forces of the members that go with `elastic_response`."""
        self.elastic_response(loads)
        return np.subtract(basic_forces(self.frame, &self.change), basic_forces(self.frame, &self.start)).tolist()

    def last_change(self):
        """Of every unknown over the last committed step: as the tangent predicted it, and as it was."""
        before = unknowns(self.frame, &self.trial)
        return unknowns(self.frame, &self.predicted) - before, unknowns(self.frame, &self.committed) - before

    cdef bint solve(self, double gravity, const double* target, double extrapolation) noexcept nogil:
        self.gravity, self.target, self.step_iterations = gravity, target, 0
        self.is_smooth = extrapolation > 0
        if extrapolation:
            # After a commit, `trial` holds the state before it.
            combine(
                self.trial.values, 1 + extrapolation, self.committed.values, -extrapolation, self.trial.values,
                self.frame.value_count // WIDTH,
            )
            self.trial.displacements[self.frame.control] = target[0]
            self.frame.respond(&self.trial)
        else:
            # The committed tangent knows which sections were loading. A fresh one could not tell.
            self.restart(&self.trial)
            self.iterate(EXACT)
        memcpy(self.predicted.values, self.trial.values, self.frame.value_count * sizeof(double))
        self.predicted.gravity = gravity
        return self.newton()

    cdef void commit(self) noexcept nogil:
        self.frame.commit(&self.trial)
        self.committed, self.trial = self.trial, self.committed

    cdef void restart(self, State* state) noexcept nogil:
        self.frame.copy(&self.committed, state)
        state.gravity = self.gravity

    cdef void find_direction(self, Tangent tangent) noexcept nogil:
        self.frame.direction(&self.trial, self.target, tangent, &self.change)
        self.step_iterations += 1
        self.iterations += 1
        self.factorisations += tangent != REUSED
        self.unpolled += self.frame.matrix.work + 200 * self.frame.station_count
        if self.unpolled > POLL:
            self.unpolled = 0
            with gil:
                self.poll()

    cdef void poll(self) noexcept:
        try:
            PyErr_CheckSignals()
        except BaseException as error:
            self.stop, self.interruption = True, error

    cdef void iterate(self, Tangent tangent) noexcept nogil:
        self.find_direction(tangent)
        self.frame.move(&self.trial, &self.change, 1, &self.trial)
        self.frame.respond(&self.trial)

    cdef bint has_converged(self) noexcept nogil:
        self.residual = self.frame.residual(&self.trial, TOLERANCE)
        return self.residual <= TOLERANCE

    cdef bint newton(self) noexcept nogil:
        cdef double last = INFINITY, before = INFINITY, reached = 0
        cdef bint may_reuse = self.is_smooth or self.frame.is_large
        cdef int count = 0
        while not self.has_converged():
            if self.residual == INFINITY or not may_continue(self):
                return False
            if may_reuse and self.frame.has_positive_pivots and self.residual < lesser(CLOSE, FAST * reached):
                reached = self.residual
                self.iterate(REUSED)
                continue
            # Two iterations that do not halve the residual are going round a corner of some curve.
            if count == NEWTON_ITERATIONS or (count > 2 and self.residual > before / 2):
                return False
            count, before, last, reached = count + 1, last, self.residual, self.residual
            self.iterate(EXACT)
        return True
