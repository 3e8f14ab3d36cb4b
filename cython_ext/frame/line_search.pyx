"""The guarded mode: positive tangents and a line search, for when Newton's method fails."""

from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy

from ..memory cimport greater, lesser
from .assembly cimport GUARDED, Frame
from .members cimport Station, curvature_of, strain_of
from .newton cimport may_continue
from .state cimport WIDTH, State

# Guarded iterations in a round. Each round ends with a try of plain Newton.
cdef int ROUND = 10


cdef double distance(Frame frame, const State* a, const State* b) noexcept nogil:
    """The square of the distance between their deformations, in the initial stiffness."""
    cdef const Station* station
    cdef double total = 0, strain, curvature
    cdef int i
    for i in range(frame.station_count):
        station = frame.stations + i
        strain = (strain_of(station, a) - strain_of(station, b)) * station.scale[0]
        curvature = (curvature_of(station, a) - curvature_of(station, b)) * station.scale[1]
        total += station.axial_length * strain * strain + station.weight * curvature * curvature
    return total


cdef double slope_at(Solver solver, double share) noexcept nogil:
    solver.frame.move(&solver.start, &solver.change, share, &solver.trial)
    solver.frame.respond(&solver.trial)
    return solver.frame.energy_slope(&solver.trial, &solver.change)


cdef void line_search(Solver solver) noexcept nogil:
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


cdef bint solve_with_line_search(Solver solver, int rounds) noexcept nogil:
    cdef double travelled
    cdef int i, _round, _iteration
    solver.restart(&solver.trial)
    for _round in range(rounds):
        if not may_continue(solver):
            return False
        # The shear flexibility has no energy, so it is frozen for the round.
        for i in range(solver.frame.slot_count):
            memcpy(solver.scratch + WIDTH * i, solver.trial.responses[i].shear, WIDTH * sizeof(double))
        # A whole step makes the state admissible, and the searches keep it so.
        solver.iterate(GUARDED)
        for _iteration in range(ROUND):
            if solver.has_converged():
                return True
            if solver.residual == INFINITY or not may_continue(solver):
                return False
            for i in range(solver.frame.slot_count):
                memcpy(solver.trial.responses[i].shear, solver.scratch + WIDTH * i, WIDTH * sizeof(double))
            solver.find_direction(GUARDED)
            line_search(solver)

        # Newton may finish the job, but not leap to some other equilibrium.
        solver.frame.copy(&solver.trial, &solver.saved)
        travelled = distance(solver.frame, &solver.saved, &solver.committed)
        if solver.newton():
            if distance(solver.frame, &solver.saved, &solver.trial) <= travelled:
                return True
        solver.frame.copy(&solver.saved, &solver.trial)
    return False
