# A member loses strength once its chord rotation nears its limit.
#
# From then on, the moment of each station is multiplied by a share that falls as the station deforms further.
# So the loss gathers wherever the member yields, slides or fails in shear, and its loops keep their shape.

from .drift_rules cimport Limit
from .members cimport Member
from .state cimport State


# At a face. The elastic part runs on to the point of zero moment, if that is beyond the member.
cdef double chord_rotation(const Member* member, const State* state, int face) noexcept nogil

# By what share the member has passed the start of its loss, unless that has begun. `found` is set if it is over -1.
cdef double overshoot(const Member* member, const State* state, Limit* found) noexcept nogil

cdef void commit_degradation(Member* member, const State* state) noexcept nogil

# Lowers the responses of a member that has started to lose strength.
cdef void weaken(const Member* member, State* state) noexcept nogil
