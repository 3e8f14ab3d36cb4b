"""The elastic section, from which the others derive."""

from libc.math cimport INFINITY
from libc.string cimport memcpy

import numpy as np


cdef class Section:
    """An elastic section with stiffnesses EA and EI, and a shear flexibility 1 / GA."""

    def __cinit__(self):
        self.arena = Arena()

    def __init__(self, double axial_stiffness, double bending_stiffness, double shear_flexibility):
        self.axial_stiffness = axial_stiffness
        self.bending_stiffness = bending_stiffness
        self.shear_flexibility = shear_flexibility

    cdef void start(self, const double* deformation, History history, Response* out) noexcept nogil:
        out.force[0] = self.axial_stiffness * deformation[0]
        out.force[1] = self.bending_stiffness * deformation[1]
        out.tangent[0], out.tangent[3] = self.axial_stiffness, self.bending_stiffness
        out.tangent[1] = out.tangent[2] = 0
        out.shear = self.shear_flexibility
        out.shear_slope[0] = out.shear_slope[1] = 0

    cdef void add_parts(self, const double* deformation, History history, Response* out) noexcept nogil:
        pass

    cdef void describe_start(self, History history, Linear* out, int lane) noexcept nogil:
        cdef int i
        out.stiffness[0][lane], out.stiffness[2][lane] = self.axial_stiffness, self.bending_stiffness
        out.shear[lane] = self.shear_flexibility
        for i in range(2):
            out.low[i][lane], out.high[i][lane] = -INFINITY, INFINITY

    cdef void describe_parts(self, const double* deformation, Strip* out, int lane) noexcept nogil:
        pass

    cdef int describe_stacks(self, Stack* out, int lane) except -1:
        return 0

    cdef bint is_damaged(self, const double* history) noexcept nogil:
        return False

    cdef bint commit(
        self, const double* deformation, const MemberDemand* member, double* committed_only
    ) noexcept nogil:
        return False

    cdef void margins(
        self, const double* deformation, double axial_force, const double* committed_only, double* out
    ) noexcept nogil:
        pass

    cdef double clearance(self, const double* margins, unsigned int kinds) noexcept nogil:
        return 0

    cdef double strength_lag(self, const MemberDemand* member, const double* committed_only) noexcept nogil:
        return 0

    cdef double shear_use(self, const double* forces, const double* committed_only) noexcept nogil:
        return 0


cdef class SectionDriver:
    """One section with a history of its own, for drawing its curves."""

    cdef Section section
    cdef Arena arena
    cdef History history
    cdef double deformation[2]
    cdef Response response

    def __cinit__(self, Section section not None):
        self.section = section
        self.arena = Arena()
        self.history.committed = self.arena.zeros(section.history_size)
        self.history.trial = self.arena.zeros(section.history_size)
        self.history.committed_only = self.arena.zeros(section.committed_only_size)

    def deform(self, double strain, double curvature):
        """Try a deformation, and return (N, M)."""
        self.deformation[0], self.deformation[1] = strain, curvature
        respond(self.section, self.deformation, self.history, &self.response)
        return self.response.force[0], self.response.force[1]

    def commit(self):
        """Make the last deformation part of the history."""
        memcpy(<double*> self.history.committed, self.history.trial, self.section.history_size * sizeof(double))
        self.section.commit(self.deformation, NULL, self.history.committed_only)

    @property
    def tangent(self):
        return np.reshape(self.response.tangent, (2, 2))
