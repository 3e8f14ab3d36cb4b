# Newton's method for one step. `line_search` and `relaxation` take over where it fails.

from .assembly cimport Frame, Tangent
from .state cimport State


cdef class Solver:
    cdef Frame frame
    cdef State committed        # at the start of the step
    cdef State predicted        # its straight continuation to the end of the step
    cdef State trial            # the answer, once a method succeeds
    cdef State change, start, saved
    cdef double* scratch        # by slot and lane
    cdef bint is_smooth         # this try goes on along the last step
    cdef double gravity         # the share to be carried at the end of the step
    cdef const double* target   # of the control; NULL under gravity
    cdef double residual        # of `trial`, at the last `has_converged`
    cdef bint iterates          # to equilibrium; otherwise a step stands as it comes
    cdef int max_iterations             # iterations allowed for one try at a step
    cdef int step_iterations              # in this try
    cdef readonly long iterations, factorisations
    cdef public bint stop       # set from Python to give up at the next iteration
    cdef readonly object interruption   # what a signal handler raised meanwhile
    cdef double unpolled        # work done since Python last saw its signals

    # The committed state is untouched, so a step can be tried again at another size.
    # It starts along the tangent; or, straight after a commit, along `extrapolation` times the last step.
    cdef bint solve(self, double gravity, const double* target, double extrapolation) noexcept nogil
    cdef void commit(self) noexcept nogil

    # The pieces that the methods share. All but `restart` work on `trial`.
    cdef void restart(self, State* state) noexcept nogil    # from the committed state
    cdef void find_direction(self, Tangent tangent) noexcept nogil    # sets `change`
    cdef void iterate(self, Tangent tangent) noexcept nogil    # aims, and takes the whole change
    cdef void poll(self) noexcept
    cdef bint has_converged(self) noexcept nogil
    cdef bint newton(self) noexcept nogil


cdef inline bint may_continue(Solver solver) noexcept nogil:
    return solver.step_iterations < solver.max_iterations and not solver.stop
