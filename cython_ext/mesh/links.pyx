"""The links of a mesh, and the solution of its matrix together with them."""

from libc.math cimport isnan
from libc.string cimport memcpy, memset

import numpy as np

from ..materials.curves cimport EXTREME, Curve, follow, value
from ..memory cimport greater, lesser

# As for a bar within an element.
cdef double NECKING = 0.1
# The share of its first stiffness that the tangent of a link keeps, if nothing else holds its equation.
cdef double MIN_TANGENT = 1e-7


cdef enum:
    REST
    HELD_FORCE
    STRETCH
    FORCE


cdef inline double stretch_of(const Link* link, const double* u) noexcept nogil:
    cdef double total = 0
    cdef int i
    for i in range(link.count):
        total += link.coefficients[i] * u[link.equations[i]]
    return total


cdef class Links:
    """Copies a list of scam.mesh.links.Link.

    Python may set the `rests`, from which the stretches count. A link whose `held_forces` is a number pulls with that,
    as a jack does. `stretches` and `forces` are those of the last state.
    """

    def __cinit__(self, links, Cholesky matrix not None):
        cdef int equation_count = matrix.size
        cdef Link* link
        self.arena, self.owners, self.count, self.size = Arena(), tuple(links), len(links), equation_count
        self.matrix = matrix
        self.rests, self.held_forces, self.stretches, self.forces = self.state = np.zeros((4, self.count))
        self.held_forces[:] = np.nan
        self.links = <Link*> self.arena.allocate(self.count, sizeof(Link))
        for i, given in enumerate(links):
            link = self.links + <int> i
            link.count = len(given.equations)
            link.equations = self.arena.indices(given.equations, link.count, 0, equation_count)
            link.coefficients = self.arena.doubles(given.coefficients, link.count)
            link.law, link.is_elastic = &(<Curve?> given.law).table, given.is_elastic
            link.per_fracture, link.intact = 1 / given.fracture, 1
            link.response = self.arena.zeros(equation_count + 1)

    cdef void add_forces(self, const double* u, double* forces) noexcept nogil:
        cdef double stretch, force, slope
        cdef Link* link
        cdef int i, j
        for i in range(self.count):
            link = self.links + i
            stretch = stretch_of(link, u) - self.state[<int> REST, i]
            if not isnan(self.state[<int> HELD_FORCE, i]):
                force, slope = self.state[<int> HELD_FORCE, i], 0
            elif link.is_elastic:
                force = value(link.law, stretch, &slope)
            else:
                force = link.intact * follow(link.law, stretch, link.committed, link.trial, &slope)
            self.state[<int> STRETCH, i], self.state[<int> FORCE, i] = stretch, force
            for j in range(link.count):
                forces[link.equations[j]] += link.coefficients[j] * force
            link.slope = slope

    cdef void add_stiffness(self) noexcept nogil:
        cdef double* values = self.matrix.values
        cdef double slope
        cdef Link* link
        cdef int i, place
        for i in range(self.count):
            link = self.links + i
            link.stiffness = link.intact * greater(link.slope, 0)
            if link.count == 1:
                slope = greater(link.stiffness, MIN_TANGENT * link.law.modulus[1])
                place = self.matrix.place(link.equations[0], link.equations[0])
                values[place] += slope * link.coefficients[0] ** 2
                link.stiffness = 0

    cdef void commit(self) noexcept nogil:
        cdef Link* link
        cdef int i
        for i in range(self.count):
            link = self.links + i
            memcpy(link.committed, link.trial, sizeof(link.trial))
            link.intact = lesser(greater(1 - (link.trial[EXTREME + 1] * link.per_fracture - 1) / NECKING, 0), 1)

    cdef void factorise(self) noexcept nogil:
        cdef Link* link
        cdef int i, j
        for i in range(self.count):
            link = self.links + i
            link.share = 0
            if link.stiffness:
                memset(link.response, 0, self.size * sizeof(double))
                for j in range(link.count):
                    link.response[link.equations[j]] += link.coefficients[j]
                link.response[self.size] = 0
                self.solve(link.response, i)
                link.share = link.stiffness / (1 + link.stiffness * stretch_of(link, link.response))

    cdef void solve(self, double* vector, int count) noexcept nogil:
        cdef double factor
        cdef int i, j
        self.matrix.substitute(vector)
        vector[self.size] = 0
        for i in range(count):
            if self.links[i].share:
                factor = self.links[i].share * stretch_of(self.links + i, vector)
                for j in range(self.size):
                    vector[j] -= factor * self.links[i].response[j]
