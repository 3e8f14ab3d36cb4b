"""A link in series with a member, which lets it slide or fail in shear.

It is one more station. Its deformation is (an axial strain that only serves to sense N, an angle of sway),
and its force is (N, V times the clear span).
"""

cimport cython
from libc.math cimport INFINITY, fabs

from ...materials.curves cimport Curve, Table, value
from ...memory cimport greater, lesser
from .section cimport DIAGONAL_CRACKING, SHEAR_FAILURE, SLIDING, History, MemberDemand, Response, Section
from .shear_formulas cimport Demand, Formula, Strengths, Web, formula_named
from .shortcuts cimport Linear

# Stiff enough to be rigid beside its member, which takes the flexibility back, and no stiffer.
cdef double PENALTY = 100
# In cycles: the share of each slide over old ground by which the furthest point moves away, so that a repeat is weaker.
cdef double WEAR = 0.02


cdef enum:
    PLASTIC         # sway
    TRAVEL          # the sum of all plastic sway, in both directions. In cycles, the furthest either way.
    SPAN            # Demand.shear_span and Demand.flexure at the last commit; fixed once the strength is passed
    FLEXURE
    # One that has never moved sticks up to this force, with at least this compression and at most this shear span.
    SAFE_FORCE
    SAFE_COMPRESSION
    SAFE_SPAN
    LINK_HISTORY


cdef struct Slip:
    double force, travel    # the force's magnitude, and the plastic sway added
    double slope            # d(force) / d(travel); infinite while it sticks
    double weights[3]       # d(force) / d(cracking, strength, residual)


@cython.final
cdef class ShearLink(Section):
    """Rigid up to diagonal cracking, then straight to its strength at a sway `at_peak`.

    It falls from there to `residual` times that at `at_residual`. Both are plastic angles.
    `stiffness` is the member's in sway, and the link is PENALTY times that. `capacities` are Mn against
    N for each sign, as curves that are offset by their value at zero, and `edges` the section's.
    `factor` multiplies the strengths.

    With `pinching` it is for cycles. It then slides back to its middle at that share of its strength, and from there it
    heads for the furthest point so far. A joint that slides keeps at least the share that is friction from its load.
    """

    cdef object owners
    cdef Formula formula
    cdef Web web
    cdef bint slides, uses_flexure
    cdef public int face        # whose moment it takes; by default, -1, the larger
    cdef double stiffness, length, factor, at_peak, at_residual, residual, pinching
    cdef double edges[2]
    cdef double unloaded[2]
    cdef const Table* capacities[2]

    def __init__(
        self, formula, web, axial_stiffness, stiffness, length, falling, edges=(0, 0), capacities=(), factor=1,
        pinching=0,
    ):
        Section.__init__(self, axial_stiffness, stiffness, 0)
        self.web, self.length, self.stiffness = web, length, PENALTY * stiffness
        self.at_peak, self.at_residual, self.residual = falling
        self.factor, self.pinching = factor, pinching
        self.owners, self.edges, self.face = tuple(capacities), edges, -1
        self.formula, self.slides, self.uses_flexure = formula_named(formula), formula == "sliding", bool(capacities)
        if len(capacities) not in (0, 2):
            raise ValueError("flexural capacities come in a pair")
        for side, (curve, unloaded) in enumerate(capacities):
            self.capacities[side], self.unloaded[side] = &(<Curve?> curve).table, unloaded
        self.committed_only_size, self.has_corners = LINK_HISTORY, True

    @property
    def flexibility(self):
        return 1 / self.stiffness

    def strengths(self, compression, span, flexure=0):
        """The shear at diagonal cracking, and the strength."""
        cdef Strengths found = self.under(Demand(compression, span, flexure))
        return found.cracking, found.peak

    cdef inline Strengths under(self, Demand demand) noexcept nogil:
        demand.shear_span = greater(demand.shear_span, self.web.least_span)
        cdef Strengths found = self.formula(&self.web, demand)
        cdef double cracking = lesser(found.cracking, found.peak), limit
        if self.web.diagonal_force:
            # ACI 318-19, 18.10.7.4
            limit = 10 * self.web.sqrt_strength * self.web.width * self.web.depth
            found.peak = greater(found.peak, lesser(found.peak + self.web.diagonal_force, limit))
        return Strengths(self.web.added_force + cracking, self.web.added_force + found.peak)

    cdef void bounds(self, double axial_force, const double* state, double* out) noexcept nogil:
        cdef Strengths found = self.under(Demand(-axial_force, state[<int> SPAN], state[<int> FLEXURE]))
        out[0] = greater(found.cracking * self.factor, self.web.least_force) * self.length
        out[1] = greater(found.peak * self.factor, self.web.least_force) * self.length
        out[2] = greater(out[1] * self.residual, self.web.least_force * self.length)
        if self.web.diagonal_force:
            out[2] = greater(out[2], lesser(self.web.diagonal_force * self.length, out[1]))
        if self.slides and self.web.cohesion:
            # A joint that is wide open has friction alone, and so has one that has slid.
            found = self.under(Demand(-axial_force, 1e100, 0))
            out[2] = greater(found.peak, self.web.least_force) * self.length

    cdef Slip slip(self, double trial, double travel, const double* bounds) noexcept nogil:
        """Return mapping onto the three straight branches."""
        cdef double[4] starts = [0, self.at_peak, self.at_residual, INFINITY]
        cdef Slip found
        cdef double run, level, share
        cdef int i, onward
        found.force, found.travel, found.slope = trial, 0, INFINITY
        found.weights[0] = found.weights[1] = found.weights[2] = 0
        for i in range(3):
            if travel >= starts[i + 1]:
                continue
            run, onward = starts[i + 1] - starts[i], min(i + 1, 2)
            found.slope = (bounds[onward] - bounds[i]) / run
            level = bounds[i] + found.slope * (travel - starts[i])
            if trial <= level and travel >= starts[i]:
                found.force, found.travel, found.slope = trial, 0, INFINITY
                return found
            found.travel = (trial - level) / (self.stiffness + found.slope)
            if run > 0 and travel + found.travel <= starts[i + 1]:
                share = (travel + found.travel - starts[i]) / run
                found.force = trial - self.stiffness * found.travel
                found.weights[i] = 1 - share
                found.weights[onward] += share
                break
        return found

    cdef inline double ground(self, double trial, const double* state) noexcept nogil:
        """Where it stands on its backbone, for a force of this sign."""
        if not self.pinching:
            return state[<int> TRAVEL]
        return state[<int> PLASTIC] if trial > 0 else -state[<int> PLASTIC]

    cdef Slip return_map(
        self, double trial, double axial_force, const double* state, const double* bounds
    ) noexcept nogil:
        cdef double at = self.ground(trial, state), furthest = state[<int> TRAVEL], size = fabs(trial)
        cdef double pinch = self.pinching, pressed = greater(-axial_force, 0), share, top = 0
        cdef Slip found
        cdef int i
        if at >= furthest:
            return self.slip(size, furthest, bounds)
        if self.slides:
            pinch = greater(pinch, pressed / (pressed + self.web.clamping)) if self.web.clamping else 1
        found.weights[0] = found.weights[1] = found.weights[2] = 0
        if furthest < self.at_peak:
            share, i = furthest / self.at_peak, 0
        else:
            share, i = lesser((furthest - self.at_peak) / (self.at_residual - self.at_peak), 1), 1
        found.weights[i], found.weights[i + 1] = 1 - share, share
        top = (1 - share) * bounds[i] + share * bounds[i + 1]
        found.slope, found.travel = 0, (size - pinch * top) / self.stiffness
        if at + greater(found.travel, 0) > 0:
            found.slope = (1 - pinch) * top / furthest
            found.travel = (size - pinch * top - found.slope * at) / (self.stiffness + found.slope)
        if found.travel <= 0:
            found.force, found.travel, found.slope = size, 0, INFINITY
        elif at + found.travel > furthest:
            found = self.slip(size - self.stiffness * (furthest - at), furthest, bounds)
            found.travel += furthest - at
        else:
            found.force = size - self.stiffness * found.travel
            for i in range(3):
                found.weights[i] *= found.force / top if top else pinch
        return found

    cdef void start(self, const double* deformation, History history, Response* out) noexcept nogil:
        cdef double bounds[3]
        cdef double nudged[3]
        cdef double trial = self.stiffness * (deformation[1] - history.committed_only[<int> PLASTIC])
        cdef double sign = 1 if trial > 0 else -1, nudge, share
        cdef Slip found
        cdef int i
        out.force[0], out.tangent[0] = self.axial_stiffness * deformation[0], self.axial_stiffness
        out.tangent[1] = out.tangent[2] = out.shear = out.shear_slope[0] = out.shear_slope[1] = 0
        self.bounds(out.force[0], history.committed_only, bounds)
        if fabs(trial) <= lesser(bounds[0] * self.residual, bounds[2]) * (self.pinching or 1):
            out.force[1], out.tangent[3] = trial, self.stiffness
            return
        found = self.return_map(trial, out.force[0], history.committed_only, bounds)
        out.force[1], out.tangent[3] = sign * found.force, self.stiffness
        if found.slope < INFINITY:
            nudge = 1e-11 * self.axial_stiffness
            self.bounds(out.force[0] + nudge, history.committed_only, nudged)
            share = self.stiffness / (self.stiffness + found.slope)
            out.tangent[3] = share * found.slope
            for i in range(3):
                out.tangent[2] += found.weights[i] * (nudged[i] - bounds[i])
            out.tangent[2] *= sign * share * self.axial_stiffness / nudge

    cdef void describe_start(self, History history, Linear* out, int lane) noexcept nogil:
        cdef const double* state = history.committed_only
        out.stiffness[0][lane], out.stiffness[2][lane] = self.axial_stiffness, self.stiffness
        out.by_strain[0][lane], out.by_curvature[1][lane] = self.axial_stiffness, self.stiffness
        out.low[0][lane], out.high[0][lane] = -INFINITY, -state[<int> SAFE_COMPRESSION]
        out.low[1][lane], out.high[1][lane] = -state[<int> SAFE_FORCE], state[<int> SAFE_FORCE]

    cdef bint commit(self, const double* deformation, const MemberDemand* member, double* state) noexcept nogil:
        cdef double bounds[3]
        cdef double trial = self.stiffness * (deformation[1] - state[<int> PLASTIC])
        cdef double axial_force = self.axial_stiffness * deformation[0], travel, at
        cdef bint was_safe = state[<int> SAFE_FORCE] > 0
        cdef bint is_safe = fabs(trial) < state[<int> SAFE_FORCE] and -axial_force > state[<int> SAFE_COMPRESSION]
        if not is_safe:
            at = self.ground(trial, state)
            self.bounds(axial_force, state, bounds)
            travel = self.return_map(trial, axial_force, state, bounds).travel
            state[<int> TRAVEL] = greater(state[<int> TRAVEL] + WEAR * travel * (at < 0), at + travel)
            state[<int> PLASTIC] += travel if trial > 0 else -travel
        if member:
            self.observe(member, state)
        if state[<int> TRAVEL]:
            state[<int> SAFE_FORCE] = 0
            return was_safe
        if is_safe and state[<int> SPAN] <= state[<int> SAFE_SPAN]:
            return False
        self.find_safe_range(fabs(trial), -axial_force, state)
        return True

    cdef inline double cracking_force(self, double compression, double span) noexcept nogil:
        cdef double cracking = self.under(Demand(compression, span, 0)).cracking
        return greater(cracking * self.factor, self.web.least_force) * self.length

    cdef void find_safe_range(self, double force, double compression, double* state) noexcept nogil:
        """The worst case in a range is the least compression with the longest span."""
        cdef double now = self.cracking_force(compression, state[<int> SPAN])
        state[<int> SAFE_FORCE] = 0
        if not force < 0.97 * now:
            return
        state[<int> SAFE_COMPRESSION] = compression - 0.4 * (now - force) / self.length
        state[<int> SAFE_SPAN] = 1e100 if force < 0.2 * now else state[<int> SPAN] * (1 + 0.2 * (1 - force / now))
        # With a margin, so that neither an event nor a lag of the strength needs looking for.
        state[<int> SAFE_FORCE] = 0.98 * self.cracking_force(state[<int> SAFE_COMPRESSION], state[<int> SAFE_SPAN])

    cdef inline int face_of(self, const double* q) noexcept nogil:
        return fabs(q[2]) > fabs(q[1]) if self.face < 0 else self.face > 0

    cdef void observe(self, const MemberDemand* member, double* state) noexcept nogil:
        cdef const double* q = &member.forces[0]
        cdef int face = self.face_of(q)
        cdef int side = q[1 + face] > 0
        cdef const double* e = &member.faces[face][0]
        cdef double depth = self.web.depth, capacity, unused
        if state[<int> TRAVEL] > self.at_peak:
            return
        # In cycles, M / V is wild while the load changes its sign.
        if self.pinching and state[<int> TRAVEL] and self.ground(q[2] - q[1], state) < state[<int> TRAVEL]:
            return
        state[<int> SPAN] = fabs(q[1 + face]) / greater(member.shear, 1e-300)
        if self.uses_flexure:
            if e[1] != 0:
                depth = lesser(greater((e[1] * self.edges[e[1] > 0] - e[0]) / fabs(e[1]), 0), depth)
            capacity = self.unloaded[side] + value(self.capacities[side], q[0], &unused)
            state[<int> FLEXURE] = depth * (fabs(q[1 + face]) / capacity if capacity > fabs(q[1 + face]) else 1)

    cdef double strength_lag(self, const MemberDemand* member, const double* state) noexcept nogil:
        cdef double now[<int> LINK_HISTORY]
        cdef double before[3]
        cdef double after[3]
        cdef int i
        if self.slides and not self.web.cohesion:
            return 0
        if member.shear * self.length < state[<int> SAFE_FORCE] and -member.forces[0] > state[<int> SAFE_COMPRESSION]:
            if fabs(member.forces[1 + self.face_of(&member.forces[0])]) <= state[<int> SAFE_SPAN] * member.shear:
                return 0
        for i in range(LINK_HISTORY):
            now[i] = state[i]
        self.observe(member, now)
        self.bounds(member.forces[0], state, before)
        self.bounds(member.forces[0], now, after)
        if member.shear * self.length <= 0.99 * lesser(before[0], after[0]):
            return 0
        return greater(fabs(after[0] - before[0]), fabs(after[1] - before[1])) / greater(after[1], 1e-300)

    cdef double shear_use(self, const double* forces, const double* state) noexcept nogil:
        cdef double bounds[3]
        # Plain masonry that slides on its compressed length has a stepped crack, which is a failure in shear.
        if self.slides and not self.web.cohesion:
            return 0
        if state[<int> TRAVEL] > self.at_peak:
            return 1
        self.bounds(forces[0], state, bounds)
        # The strength of a joint that is wide open is always near the rocking load, even if friction alone is enough.
        cdef double friction = -forces[0] * self.web.friction * self.length
        return fabs(forces[1]) / greater(greater(bounds[1], friction), 1e-300)

    cdef void margins(
        self, const double* deformation, double axial_force, const double* state, double* out
    ) noexcept nogil:
        cdef double bounds[3]
        cdef double trial = self.stiffness * fabs(deformation[1] - state[<int> PLASTIC])
        # With no strength at all, rounding must not count as a slide.
        cdef double least = 1e-9 * self.bending_stiffness
        self.bounds(axial_force, state, bounds)
        if self.slides:
            out[SLIDING] = trial / greater(bounds[1], least) - 1
            return
        if self.at_peak > 0:
            out[DIAGONAL_CRACKING] = trial / greater(bounds[0], least) - 1
        trial += self.stiffness * self.ground(deformation[1] - state[<int> PLASTIC], state)
        out[SHEAR_FAILURE] = trial / (greater(bounds[1], least) + self.stiffness * self.at_peak) - 1
