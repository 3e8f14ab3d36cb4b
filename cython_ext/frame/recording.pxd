# Collects a block of steps and their events, for Python to take.

from ..memory cimport Arena
from .assembly cimport Frame
from .events cimport EventDetector
from .state cimport State


cdef class Recorder:
    cdef Arena arena
    cdef Frame frame
    cdef int directions             # three for each node
    cdef const int* equations       # of each direction
    cdef const int* member_directions
    cdef const int* supports        # the direction at which a held direction's reaction is reported, or -1
    cdef bint* is_supported         # by group: a member of it ends at a support
    cdef const double* gravity_load
    cdef const double* pattern
    cdef const double* springs
    cdef double* rows
    cdef double* events
    cdef int width, capacity, row_count, event_count
    cdef long step                  # the number of the next row

    cdef void add_step(self, const State* state, double displacement, double residual) noexcept nogil

    # The events of the step that is recorded next, from and to (displacement, gravity).
    cdef void add_events(self, EventDetector detector, const double* start, const double* end) noexcept nogil
