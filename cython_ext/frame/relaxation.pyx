"""Lets the frame creep to rest through a viscous fluid that is thinned until it carries nothing.

This is pseudo-transient continuation (Kelley and Keyes, 1998). It needs no energy, so it serves the
unsymmetric terms too. Damage done on the way stays done, which is what keeps it from going in circles.
"""

from libc.math cimport INFINITY, fabs

from ..memory cimport greater, lesser
from .assembly cimport EXACT, Frame
from .groups cimport Slot
from .members cimport curvature_of
from .newton cimport may_continue
from .state cimport WIDTH, Deformations, Responses, State

# As a share of each section's initial stiffness.
cdef double FIRST_VISCOSITY = 1e-3
cdef int ITERATIONS = 6
# After this many iterations, many members are giving way in turn, and the viscosity changes more gently.
cdef int LONG = 100
# A movement of this share of the typical member length, within one step, is a runaway.
cdef double RUNAWAY = 0.5


cdef void add_viscosity(Frame frame, State* state, const State* anchor, double viscosity) noexcept nogil:
    cdef const Slot* slot
    cdef const Deformations* now
    cdef Responses* out
    cdef double axial, bending
    cdef int i, lane
    for i in range(frame.slot_count):
        slot, now, out = frame.slots + i, state.deformations + i, state.responses + i
        for lane in range(WIDTH):
            axial, bending = viscosity * slot.initial[0][lane], viscosity * slot.initial[1][lane]
            out.force[0][lane] += axial * (now.strain[lane] - anchor.deformations[i].strain[lane])
            out.force[1][lane] += bending * (now.curvature[lane] - anchor.deformations[i].curvature[lane])
            out.tangent[0][lane] += axial
            out.tangent[3][lane] += bending


cdef Relaxed runaway(Frame frame, const State* start, const State* now) noexcept nogil:
    cdef double moved, furthest = 0, by_gravity = 0, by_pattern = 0
    cdef int i
    for i in range(frame.equation_count):
        moved = now.displacements[i] - start.displacements[i]
        furthest = greater(furthest, fabs(moved) * frame.length_scales[i])
        by_gravity += moved * frame.gravity_load[i]
        by_pattern += moved * frame.pattern[i] * now.load_factor[0]
    if furthest >= RUNAWAY * frame.span:
        return FELL if by_gravity >= by_pattern else SWAYED
    # A loaded span can fall without moving its nodes.
    for i in range(frame.station_count):
        moved = curvature_of(frame.stations + i, now) - curvature_of(frame.stations + i, start)
        if frame.stations[i].moment != 0 and fabs(moved) * frame.stations[i].weight > 4 * RUNAWAY:
            return FELL
    return UNSETTLED


cdef Relaxed relax(Solver solver) noexcept nogil:
    cdef State* anchor = &solver.saved
    cdef double viscosity = FIRST_VISCOSITY, enough, left, last, before, least
    cdef Relaxed outcome = UNSETTLED
    cdef bint converged, is_long
    cdef int count, successes = 0
    solver.step_iterations = 0
    solver.restart(anchor)
    while outcome == UNSETTLED and may_continue(solver):
        solver.frame.copy(anchor, &solver.trial)
        add_viscosity(solver.frame, &solver.trial, anchor, viscosity)
        converged, count, last, before, least = False, 0, 0, 0, INFINITY
        while count < ITERATIONS and not converged and may_continue(solver):
            count += 1
            solver.iterate(EXACT)
            if solver.has_converged():
                return SETTLED
            # A state on the way need only be close beside the force that the fluid carries.
            enough = 0.1 * solver.residual
            add_viscosity(solver.frame, &solver.trial, anchor, viscosity)
            left = solver.frame.residual(&solver.trial, enough)
            converged = left < enough
            # Back where it was two iterations ago, it would only go round again. Nor does it return from far off.
            if fabs(left - before) < 0.01 * left or left > greater(last, 100 * least):
                break
            before, last, least = last, left, lesser(least, left)
        is_long, successes = solver.step_iterations > LONG, (successes + 1) * converged
        if converged:
            add_viscosity(solver.frame, &solver.trial, anchor, -viscosity)
            solver.frame.commit(&solver.trial)
            solver.frame.copy(&solver.trial, anchor)
            viscosity /= 4 if count <= 2 and (successes > 3 or not is_long) else 1.3 if is_long else 1.5
            outcome = runaway(solver.frame, &solver.committed, anchor)
        else:
            viscosity *= 2 if is_long else 4
    return outcome
