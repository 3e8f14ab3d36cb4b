# Watches the sections for events, and places each within its step.

from ..memory cimport Arena
from .members cimport Station
from .newton cimport Solver


cdef struct Event:
    int member, end, kind       # end: 0 at `from`, 1 at `to`, 2 within the span
    double share                # of the step, at which it happens
    double load                 # the load factor there
    double uncertainty                # how far two estimates of the share differ
    bint corner                 # the response has a kink here, and the prediction found it


cdef struct Watch:
    int member, place           # of a station at which something can happen
    const Station* station
    double strain, curvature    # when its margins were last found
    double clearance            # see Section


cdef class EventDetector:
    cdef Arena arena
    cdef Solver solver
    cdef unsigned int* seen     # for each member and end, a bit for each kind of event
    cdef Event* found           # between the solver's committed and trial states
    cdef int count
    cdef Watch* watches
    cdef int watch_count

    cdef void scan(self) noexcept nogil
    # The worst is the one that deformed most in the step.
    cdef void add_at_worst_station(self, int kind, double share, double load) noexcept nogil
    cdef double strength_lag(self) noexcept nogil    # the worst share by which a shear strength is out of date
    cdef void commit(self) noexcept nogil
