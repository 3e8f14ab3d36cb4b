from .equilibrium cimport Solver


# Goes downhill in energy from the committed state. At a snap-back this drops at fixed displacement.
cdef bint descend(Solver solver, int rounds) noexcept nogil
