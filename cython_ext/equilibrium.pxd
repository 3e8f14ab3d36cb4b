# Finds the equilibrium at the end of one step.

from .frame cimport Frame, State


cdef class Solver:
    cdef Frame frame
    cdef State committed        # at the start of the step
    cdef State predicted        # its straight continuation to the end of the step
    cdef State trial            # the answer, once `solve` succeeds
    cdef State change, start, saved
    cdef double* frozen_shear
    cdef const double* target   # of the control; NULL under gravity
    cdef double residual        # of `trial`
    cdef int budget             # iterations allowed for one step
    cdef int spent              # in this step
    cdef readonly long iterations
    cdef public bint stop       # set from Python to give up at the next iteration
    cdef double unpolled        # work done since Python last saw its signals

    # The committed state is untouched, so a step can be tried again at another size.
    cdef bint solve(self, double gravity, const double* target) noexcept nogil
    cdef void commit(self) noexcept nogil
