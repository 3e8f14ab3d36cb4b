"""Newton's method, and a guarded descent for when it fails."""

from cpython.exc cimport PyErr_CheckSignals, PyErr_Clear
from libc.math cimport INFINITY, fabs

from .members cimport Member
from .memory cimport greater, lesser

# The largest unbalance in an accepted state, as a share of the largest force. It is never loosened.
cdef double TOLERANCE = 1e-8
cdef int NEWTON_ITERATIONS = 8
# Guarded iterations between two tries of plain Newton.
cdef int GUARDED_ITERATIONS = 10
# Work, in multiply-adds, between two looks at Python's signals: some tens of milliseconds.
cdef double POLL = 1e8


cdef class Solver:
    def __cinit__(self, Frame frame not None, int budget):
        self.frame, self.budget = frame, budget
        frame.create(&self.committed)
        frame.create(&self.predicted)
        frame.create(&self.trial)
        frame.create(&self.change)
        frame.create(&self.start)
        frame.create(&self.saved)
        self.frozen_shear = frame.arena.zeros(frame.station_count)
        frame.respond(&self.committed)

    def pattern_moves_control(self):
        """Whether the elastic frame's control moves, beyond rounding, under the lateral loads."""
        cdef double largest = 0
        cdef int i, control = self.frame.control
        self.frame.copy(&self.committed, &self.trial)
        self.trial.load_factor[0] = 1
        self.frame.direction(&self.trial, NULL, True, &self.change)
        for i in range(self.frame.equation_count):
            largest = greater(largest, fabs(self.change.displacements[i]) * self.frame.arms[i])
        return fabs(self.change.displacements[control]) * self.frame.arms[control] > 1e-10 * largest

    def last_change(self):
        """Of every unknown over the last committed step: as the tangent predicted it, and as it was."""
        cdef int i, count = self.frame.value_count
        cdef const double* before = self.trial.values
        return (
            [self.predicted.values[i] - before[i] for i in range(count)],
            [self.committed.values[i] - before[i] for i in range(count)],
        )

    cdef bint solve(self, double gravity, const double* target) noexcept nogil:
        cdef double before = self.committed.gravity
        cdef bint found
        self.target, self.spent = target, 0
        # The committed tangent knows which sections were loading. A fresh one could not tell.
        self.committed.gravity = gravity
        iterate(self, &self.committed, False)
        self.frame.move(&self.committed, &self.change, 1, &self.predicted)
        self.frame.move(&self.committed, &self.change, 1, &self.trial)
        self.frame.respond(&self.trial)
        found = newton(self) or descend(self)
        self.committed.gravity = before
        return found

    cdef void commit(self) noexcept nogil:
        self.frame.commit(&self.trial)
        self.committed, self.trial = self.trial, self.committed


cdef inline bint may_continue(Solver solver) noexcept nogil:
    return solver.spent < solver.budget and not solver.stop


cdef void iterate(Solver solver, const State* state, bint guarded) noexcept nogil:
    solver.frame.direction(state, solver.target, guarded, &solver.change)
    solver.spent += 1
    solver.iterations += 1
    solver.unpolled += solver.frame.band.length * (solver.frame.band.stride / 4.0) + 500 * solver.frame.station_count
    if solver.unpolled > POLL:
        solver.unpolled = 0
        with gil:
            if check_signals():
                solver.stop = True


cdef bint check_signals() noexcept:
    try:
        PyErr_CheckSignals()
    except KeyboardInterrupt:
        PyErr_Clear()
        return True
    return False


cdef inline bint balanced(Solver solver) noexcept nogil:
    solver.residual = solver.frame.residual(&solver.trial, TOLERANCE)
    return solver.residual <= TOLERANCE


cdef bint newton(Solver solver) noexcept nogil:
    cdef int _
    for _ in range(NEWTON_ITERATIONS):
        if balanced(solver):
            return True
        if solver.residual == INFINITY or not may_continue(solver):
            return False
        iterate(solver, &solver.trial, False)
        solver.frame.move(&solver.trial, &solver.change, 1, &solver.trial)
        solver.frame.respond(&solver.trial)
    return balanced(solver)


cdef double distance(Frame frame, const double* a, const double* b) noexcept nogil:
    """The square of the distance between two sets of deformations, in the initial stiffness."""
    cdef double total = 0, strain, curvature
    cdef const Member* member
    cdef int m, i
    for m in range(frame.member_count):
        member = frame.members + m
        for i in range(member.first, member.first + member.count):
            strain = (a[2 * i] - b[2 * i]) * member.scale[0]
            curvature = (a[2 * i + 1] - b[2 * i + 1]) * member.scale[1]
            total += frame.stations[i].length * (strain * strain + curvature * curvature)
    return total


cdef void set_shear(Solver solver, State* state) noexcept nogil:
    cdef int i
    for i in range(solver.frame.station_count):
        state.responses[i].shear = solver.frozen_shear[i]


cdef double slope_at(Solver solver, double share) noexcept nogil:
    solver.frame.move(&solver.start, &solver.change, share, &solver.trial)
    solver.frame.respond(&solver.trial)
    return solver.frame.energy_slope(&solver.trial, &solver.change)


cdef void search(Solver solver) noexcept nogil:
    """Move `trial` along `change` to near the first minimum of the energy."""
    cdef double first = solver.frame.energy_slope(&solver.trial, &solver.change)
    cdef double low = 0, high = INFINITY, at_low = first, at_high = 0, share = 1, slope
    cdef int _
    solver.start, solver.trial = solver.trial, solver.start
    for _ in range(12):
        slope = slope_at(solver, share)
        if first >= 0 or fabs(slope) <= -0.3 * first:
            return
        if slope < 0:
            low, at_low = share, slope
        else:
            high, at_high = share, slope
        if high == INFINITY:
            if share >= 16:
                return
            share *= 2
        else:
            share = low + (high - low) * lesser(greater(at_low / (at_low - at_high), 0.1), 0.9)


cdef bint descend(Solver solver) noexcept nogil:
    """Go downhill in energy from the committed state. At a snap-back this drops at fixed displacement.

    The shear flexibility has no energy, so it is frozen between the tries of plain Newton.
    """
    cdef double travelled
    cdef int i, _
    solver.frame.copy(&solver.committed, &solver.trial)
    while may_continue(solver):
        for i in range(solver.frame.station_count):
            solver.frozen_shear[i] = solver.trial.responses[i].shear
        # A whole step makes the state admissible, and the searches keep it so.
        iterate(solver, &solver.trial, True)
        solver.frame.move(&solver.trial, &solver.change, 1, &solver.trial)
        solver.frame.respond(&solver.trial)
        for _ in range(GUARDED_ITERATIONS):
            if balanced(solver):
                return True
            if solver.residual == INFINITY or not may_continue(solver):
                return False
            set_shear(solver, &solver.trial)
            iterate(solver, &solver.trial, True)
            search(solver)

        # Newton may finish the job, but not leap to some other equilibrium.
        solver.frame.copy(&solver.trial, &solver.saved)
        travelled = distance(solver.frame, solver.saved.deformations, solver.committed.deformations)
        if newton(solver):
            if distance(solver.frame, solver.saved.deformations, solver.trial.deformations) <= travelled:
                return True
        solver.frame.copy(&solver.saved, &solver.trial)
    return False
