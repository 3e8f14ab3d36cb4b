"""Applies gravity, then pushes. It cuts the user's steps wherever a straight line would hide something."""

from libc.math cimport INFINITY, fabs, sqrt

import numpy as np

from ..memory cimport Arena, greater, lesser
from .events cimport Event, EventDetector
from .line_search cimport solve_with_line_search
from .members cimport Member
from .newton cimport Solver
from .recording cimport Recorder
from .relaxation cimport FELL, SETTLED, SWAYED, UNSETTLED, Relaxed, relax
from .sections.section cimport COLLAPSE, JUMP
from .state cimport State


cpdef enum Outcome:
    RUNNING
    REACHED
    NO_LATERAL_STRENGTH
    NOT_CONVERGED
    GRAVITY_NOT_CARRIED
    BUCKLED
    SQUASHED
    BROKE_AWAY
    UNCONTROLLED
    STOPPED

# How far a step may end from its prediction, as a share of the peak load. It bounds a hidden peak.
cdef double PREDICTION_TOLERANCE = 2.5e-3
cdef double LOOP_TOLERANCE = 1e-2
# The same for a step over a corner of a typed table, which can be hit exactly.
cdef double CORNER_TOLERANCE = 1e-5
cdef double SMOOTH = 5e-4
# The doubt allowed in the displacement of an event, as a share of that displacement.
cdef double EVENT_TOLERANCE = 0.02
# How far a shear strength that is in play may lag behind the moment.
cdef double LAG_TOLERANCE = 5e-3
# A pier that has shortened by this share holds its load only on paper, on bars that would have buckled.
cdef double SQUASH = 0.05
# The shortest step, as a share of the whole push, and of the gravity load.
cdef double MIN_STEP = 1e-5
cdef double MIN_GRAVITY_STEP = 1e-4
# Rounds of descent before a step is cut. Cutting gravity seldom helps: cracking is the same at any size.
cdef int ROUNDS = 2, GRAVITY_ROUNDS = 10
# In a large frame, many members turn a corner in one step, and a shorter step costs less than a descent. So none is
# tried beyond this multiple of the shortest step.
cdef double LONGEST_DESCENT = 10
cdef int MAX_SETTLINGS = 20
# How often the shortest step may be lengthened.
cdef int MAX_LEAPS = 4
# After this many shortest steps in a row that needed descent and lost no load, each is twice as long, up to a limit.
cdef int CRAWL = 4, MAX_DOUBLINGS = 6


cdef class Stepper:
    """`places` are the control's displacements from the gravity state, at the ends of the user's steps.

    The frame has collapsed once its load falls below the share `collapse_share` of the peak.
    """

    cdef Solver solver
    cdef Recorder recorder
    cdef EventDetector detector
    cdef Arena arena
    cdef const double* places
    cdef const double* targets  # how far the control has travelled at each
    cdef Py_ssize_t target_count, next_target
    cdef double sign, collapse_share, origin, min_step, tolerance
    cdef readonly double pushed     # the distance travelled
    cdef double turned_at, turned_after     # the place and the travel at the last reversal
    cdef double last_size           # of the last step
    cdef double widest[2]           # the furthest place to each side, in size
    cdef double peaks[2]            # in cycles, the largest load factor towards each side
    cdef double polarity            # the sign of the load factor that moves the control forwards
    cdef double size            # of the next step
    cdef double smooth_size     # of the last try, if it was accepted and hardly bent; otherwise 0
    cdef double failed_end         # where the last refused step ended
    cdef double jump_by         # the end of a step that has a jump in it, which is being searched for
    cdef double descent_end, descent_error      # of the last step that was refused after a descent
    cdef double peak            # the largest load factor committed, with its sign
    cdef double scale           # the largest load factor found, in refused steps too
    cdef double steepest        # the largest secant stiffness, in load factor
    cdef int cuts           # in a row
    cdef int relaxations            # steps that needed the last resort
    cdef int leaps, crawls
    cdef int settlings              # solutions under the whole of gravity
    cdef bint pushing
    cdef readonly Outcome outcome

    def __cinit__(self, Solver solver not None, Recorder recorder not None, places, targets, double collapse_share):
        self.arena, self.solver, self.recorder, self.detector = Arena(), solver, recorder, EventDetector(solver)
        self.target_count = len(targets)
        self.targets = self.arena.doubles(targets, self.target_count)
        self.places = self.arena.doubles(places, self.target_count)
        self.sign, self.size, self.collapse_share = 1 if places[0] > 0 else -1, 1, greater(collapse_share, 1e-6)
        self.min_step = MIN_STEP * np.abs(places).max()
        self.tolerance = PREDICTION_TOLERANCE
        if solver.frame.is_cyclic and not solver.frame.has_corners:
            self.tolerance = LOOP_TOLERANCE

    @property
    def gravity(self):
        return self.solver.committed.gravity

    @property
    def worst_member(self):
        return self.solver.frame.worst_member

    def advance(self, long iterations):
        """Go on until the recorder is full, about `iterations` are spent, or the run ends."""
        iterations += self.solver.iterations
        with nogil:
            while self.outcome == RUNNING and self.recorder.row_count < self.recorder.capacity:
                if self.solver.stop:
                    self.outcome = STOPPED
                elif self.solver.iterations >= iterations:
                    break
                elif self.pushing:
                    self.push()
                else:
                    self.apply_gravity()

    cdef void apply_gravity(self) noexcept nogil:
        """Try one increment of gravity."""
        cdef double before = self.solver.committed.gravity
        cdef double after = lesser(before + self.size, 1)
        cdef bint settled
        if not (self.solver.solve(after, NULL, 0) or solve_with_line_search(self.solver, GRAVITY_ROUNDS)):
            if after - before > MIN_GRAVITY_STEP:
                self.size = (after - before) / 4
                return
            if not self.try_relaxation():
                return
        if self.solver.frame.has_p_delta and not self.solver.frame.is_stable(&self.solver.trial, &self.solver.change):
            # Beyond its buckling load a frame is still in equilibrium, but could not stay there.
            self.size = (after - before) / 4
            if after - before <= MIN_GRAVITY_STEP:
                self.collapse(BUCKLED)
            return
        if self.is_squashed():
            return
        self.detector.scan()
        # A shear strength that is out of date would move the frame at the start of the push.
        self.settlings += after == 1
        settled = self.detector.strength_lag() <= LAG_TOLERANCE or self.settlings > MAX_SETTLINGS
        self.accept(0)
        self.size *= 2
        if after == 1 and settled:
            self.recorder.add_step(&self.solver.committed, 0, self.solver.residual)
            self.origin = self.solver.committed.displacements[self.solver.frame.control]
            self.size = self.targets[self.target_count - 1]
            self.pushing = True

    cdef void push(self) noexcept nogil:
        """Try one step towards the next target."""
        cdef double goal = self.targets[self.next_target]
        cdef double end = lesser(goal, self.failed_end) if self.failed_end > self.pushed else goal
        cdef double size, control, prediction_error, load_factor, cut, growth, extrapolation
        cdef bint searching = self.jump_by > self.pushed, descended
        if searching:
            end = lesser(end, self.jump_by)
            self.size = lesser(self.size, greater((self.jump_by - self.pushed) / 2, self.min_step))
        # A step that nearly reaches its goal is stretched to it, unless it was cut on purpose.
        if self.pushed + self.size * (1 if self.cuts else 1.001) < end:
            end = self.pushed + self.size
        size, control = end - self.pushed, self.origin + self.place(end)
        # On a smooth stretch the last step predicts as well as the tangent, and saves a solve.
        extrapolation = size / self.smooth_size if 0.5 * size < self.smooth_size < 2 * size else 0
        if self.pushed == self.turned_after > 0 and self.smooth_size:
            # The committed tangent is that of loading. A little way back along the last step, it is that of unloading.
            extrapolation = -lesser(size / self.last_size, 0.01)
        self.smooth_size = 0
        descended = not self.solver.solve(1, &control, extrapolation)
        if descended and not solve_with_line_search(self.solver, self.rounds_of_descent(size, searching)):
            if size > 1.01 * self.min_step:
                # In a small frame, descent goes on in shorter steps. It finds branches that Newton's method would miss.
                if searching or self.solver.frame.is_large:
                    self.jump_by = end
                self.cut_step(end, size / (2 if self.jump_by == end else 4))
                return
            if not self.try_relaxation():
                return

        load_factor = self.solver.trial.load_factor[0]
        self.scale = greater(self.scale, fabs(load_factor))
        prediction_error = fabs(load_factor - self.solver.predicted.load_factor[0]) / self.scale if self.scale else 0
        self.detector.scan()
        if not self.solver.iterates or extrapolation < 0:
            prediction_error = 0
        elif size > 1.01 * self.min_step:
            cut = self.step_reduction(size, prediction_error)
            if descended and prediction_error > self.tolerance and self.is_same_drop(end, prediction_error):
                self.jump_by, cut = end, 0.5
            if cut < 1:
                self.cut_step(end, cut * size)
                return
        elif self.has_jumped(size, prediction_error):
            self.detector.add_at_worst_station(JUMP, 1, load_factor)

        if self.is_squashed():
            return
        self.accept(end)
        self.recorder.add_step(&self.solver.committed, self.place(end), self.solver.residual)
        self.note_crawl(descended and size <= 1.01 * self.min_step and prediction_error <= self.tolerance)
        self.last_size, growth = size, lesser(0.8 * sqrt(self.tolerance / (prediction_error + 1e-300)), 1e6)
        self.size = greater(self.size, size * growth)
        if prediction_error < SMOOTH and not self.solver.frame.has_corners:
            self.smooth_size = size
        if self.has_lost_strength(load_factor, end == goal and self.is_turning()):
            # After a commit the two states have changed places.
            self.solver.committed, self.solver.trial = self.solver.trial, self.solver.committed
            self.collapse(NO_LATERAL_STRENGTH)
            self.solver.committed, self.solver.trial = self.solver.trial, self.solver.committed
        elif end == goal and self.next_target == self.target_count - 1:
            self.outcome = REACHED
        elif end == goal:
            if self.is_turning():
                self.turned_at, self.turned_after, self.sign = self.places[self.next_target], end, -self.sign
                self.size, self.smooth_size = 10 * self.min_step, INFINITY
            self.next_target += 1

    cdef int rounds_of_descent(self, double size, bint searching) noexcept nogil:
        """A jump is found by halving. Newton's method fails beyond it, and that is all that needs to be known."""
        if searching and size > 1.01 * self.min_step:
            return 0
        return 0 if self.solver.frame.is_large and size > LONGEST_DESCENT * self.min_step else ROUNDS

    cdef void note_crawl(self, bint crawled) noexcept nogil:
        """A link that sticks and slips by turns defeats Newton's method at any size of step, and there is no jump."""
        self.min_step /= 1 << min(max(self.crawls - CRAWL, 0), MAX_DOUBLINGS)
        self.crawls = (self.crawls + 1) * crawled
        self.min_step *= 1 << min(max(self.crawls - CRAWL, 0), MAX_DOUBLINGS)

    cdef bint is_same_drop(self, double end, double prediction_error) noexcept nogil:
        """A jump is as large in a shorter step. A steep fall is not, and there only descent finds the stable branch."""
        cdef bint found = self.descent_end > self.pushed and prediction_error >= 0.75 * self.descent_error
        self.descent_end, self.descent_error = end, prediction_error
        return found

    cdef inline double place(self, double travel) noexcept nogil:
        if travel == self.targets[self.next_target]:
            return self.places[self.next_target]
        return self.turned_at + self.sign * (travel - self.turned_after)

    cdef inline bint is_turning(self) noexcept nogil:
        """At the next target. The last one counts."""
        cdef const double* here = self.places + self.next_target
        return self.next_target == self.target_count - 1 or self.sign * (here[1] - here[0]) < 0

    cdef bint has_lost_strength(self, double load_factor, bint turning) noexcept nogil:
        """In cycles, that is judged only at a turning point which is as far out as any before it."""
        cdef int side = self.sign > 0
        cdef double outward = self.sign * self.place(self.pushed)
        if fabs(load_factor) > fabs(self.peak) and (load_factor * self.peak >= 0 or self.solver.frame.is_cyclic):
            self.peak = load_factor
        self.widest[side] = greater(self.widest[side], outward)
        if not self.solver.frame.is_cyclic:
            return self.peak != 0 and load_factor / self.peak < self.collapse_share
        self.polarity = self.polarity or (self.sign if load_factor > 0 else -self.sign if load_factor else 0)
        load_factor *= self.polarity * self.sign
        self.peaks[side] = greater(self.peaks[side], load_factor)
        return turning and 0 < self.widest[side] <= outward and load_factor < self.collapse_share * self.peaks[side]

    cdef bint try_relaxation(self) noexcept nogil:
        """Try the last resort. If it fails, the run ends."""
        self.relaxations += 1
        # Each member breaks only so often. More than that is rounding, and the run would crawl for hours.
        cdef bint worth_trying = self.solver.iterates and self.relaxations < 200 + 5 * self.solver.frame.member_count
        cdef Relaxed found = relax(self.solver) if worth_trying else UNSETTLED
        cdef double lost
        if found == FELL:
            self.collapse(GRAVITY_NOT_CARRIED)
        elif found == SWAYED:
            # If the mechanism still carries the load, it only needs another control.
            lost = self.solver.residual * self.solver.frame.force_scale / self.solver.frame.pattern_scale
            if lost > 0.02 * fabs(self.peak):
                self.collapse(BROKE_AWAY)
            else:
                self.outcome = UNCONTROLLED
        elif found != SETTLED and worth_trying and self.pushing and self.leaps < MAX_LEAPS and not self.solver.stop:
            # Where friction sticks and slips by turns, there may be no equilibrium close by, and yet one further on.
            self.leaps += 1
            self.size = self.min_step = 5 * self.min_step
            self.failed_end = 0
        elif found != SETTLED:
            self.outcome = STOPPED if self.solver.stop else NOT_CONVERGED
        return found == SETTLED

    cdef bint is_squashed(self) noexcept nogil:
        """If the trial state has a squashed pier, the run ends before it."""
        cdef const Member* member
        cdef int m
        for m in range(self.solver.frame.member_count):
            member = self.solver.frame.members + m
            if member.squash_length:
                # The check of its convergence has followed the nodes.
                if self.solver.frame.groups[member.group].whole[0][member.lane] < -SQUASH * member.squash_length:
                    self.solver.frame.worst_member = m
                    self.collapse(SQUASHED)
                    return True
        return False

    cdef void collapse(self, Outcome outcome) noexcept nogil:
        """End the run, with an event at the last recorded step."""
        cdef const State* last = &self.solver.trial if outcome == NO_LATERAL_STRENGTH else &self.solver.committed
        cdef double[2] pushed = [self.place(self.pushed), 2]    # after every other event
        self.outcome, self.detector.count = outcome, 0
        self.detector.add_at_worst_station(COLLAPSE, 0, last.load_factor[0])
        self.recorder.step -= self.pushing
        self.recorder.add_events(self.detector, pushed, pushed)

    cdef double step_reduction(self, double size, double prediction_error) noexcept nogil:
        """1 for a step that can stand; otherwise the share of it to try instead."""
        cdef double corner = 2, uncertainty = 0, reached = greater(self.widest[0], self.widest[1])
        cdef const Event* event
        cdef int i
        for i in range(self.detector.count):
            event = self.detector.found + i
            if event.corner:
                corner = lesser(corner, event.share)
            elif event.uncertainty * size > EVENT_TOLERANCE * (reached + event.share * size) + 10 * self.min_step:
                uncertainty = 1
        if corner <= 1 and prediction_error > CORNER_TOLERANCE:
            # Land a hair past the corner, where the tangent is the next branch's. If that is
            # already a drop, land a hair before it.
            return corner * (1 + 1e-7) if corner < 1 - 1e-6 else 1 - 2e-6
        if prediction_error > self.tolerance:
            return greater(lesser(0.8 * sqrt(self.tolerance / prediction_error), 0.5), 0.2)
        return 0.5 if uncertainty or self.detector.strength_lag() > LAG_TOLERANCE else 1

    cdef bint has_jumped(self, double size, double prediction_error) noexcept nogil:
        """Whether the load changed suddenly over the shortest step: far from the prediction, or ten times faster
        than it ever rose."""
        cdef double drop = fabs(self.solver.trial.load_factor[0] - self.solver.committed.load_factor[0])
        if self.pushed == 0 or drop <= self.tolerance * self.scale:
            return False
        return drop > 10 * self.steepest * size or prediction_error > 2 * self.tolerance

    cdef void cut_step(self, double end, double size) noexcept nogil:
        self.cuts += 1
        if self.cuts > 3:
            # Aiming has not worked, and halving is sure to end.
            size = lesser(size, (end - self.pushed) / 2)
        self.failed_end, self.size = end, greater(size, self.min_step)

    cdef void accept(self, double end) noexcept nogil:
        cdef double[2] before = [self.place(self.pushed), self.solver.committed.gravity]
        cdef double[2] after = [self.place(end), self.solver.trial.gravity]
        self.recorder.add_events(self.detector, before, after)
        self.detector.commit()
        self.solver.commit()
        self.pushed, self.cuts = end, 0
        if end > 0:
            self.steepest = greater(self.steepest, fabs(self.solver.committed.load_factor[0]) / end)
