"""Joins the elements, bars, springs and links of a wall."""

from libc.string cimport memset

# The share of its stiffness that a spring keeps beyond its limit.
cdef double BEYOND_LIMIT = 0.005


cdef class Mesh:
    """Copies a scam.mesh.packing.Packed, which documents the arrays."""

    def __cinit__(self, packed):
        self.arena = Arena()
        self.equation_count, self.spring_count = packed.equation_count, len(packed.spring_ends)
        self.spring_ends = self.arena.indices(packed.spring_ends, 2 * self.spring_count, 0, self.equation_count)
        self.spring_stiffness, self.spring_rest = packed.spring_stiffness, packed.spring_rest
        self.spring_limit = packed.spring_limit
        if not len(self.spring_stiffness) == len(self.spring_rest) == len(self.spring_limit) == self.spring_count:
            raise ValueError("every spring needs a stiffness, a length at rest and a limit")
        self.matrix = Cholesky(packed.slots, [packed.equations, packed.spring_ends])
        if self.matrix.size != self.equation_count:
            raise ValueError("every equation needs a slot")
        self.elements, self.bars = Elements(packed, self.matrix), Bars(packed, self.matrix)
        self.links = Links(packed.links, self.matrix)
        place_springs(self)
        read_filters(self, packed)

    def commit_slip(self):
        """Until then a slip can be taken back. Friction lags by a pass, so the first pass may slip too far."""
        self.elements.commit_slip()

    cdef void internal_forces(self, const double* u, double* forces) noexcept nogil:
        cdef double force, stretch, limit, k
        cdef int i, a, b
        memset(forces, 0, (self.equation_count + 2) * sizeof(double))
        self.elements.add_forces(u, forces)
        self.bars.add_forces(u, forces)
        self.links.add_forces(u, forces)
        for i in range(self.spring_count):
            a, b, k = self.spring_ends[2 * i], self.spring_ends[2 * i + 1], self.spring_stiffness[i]
            stretch = u[b] - u[a] - self.spring_rest[i]
            force, limit = k * stretch, self.spring_limit[i]
            if stretch * limit > limit * limit:
                force, k = k * (limit + BEYOND_LIMIT * (stretch - limit)), k * BEYOND_LIMIT
            forces[a] -= force
            forces[b] += force
            self.spring_slopes[i] = k

    cdef bint factorise(self) noexcept nogil:
        cdef double* values = self.matrix.values
        cdef int i
        self.matrix.clear()
        self.elements.add_stiffness()
        self.bars.add_stiffness()
        self.links.add_stiffness()
        for i in range(self.spring_count):
            values[self.spring_places[3 * i]] += self.spring_slopes[i]
            values[self.spring_places[3 * i + 1]] += self.spring_slopes[i]
            values[self.spring_places[3 * i + 2]] -= self.spring_slopes[i]
        if not self.matrix.factorise():
            return False
        self.links.factorise()
        return True

    cdef void soften(self) noexcept nogil:
        cdef int columns = self.filters[0].size, rows = self.filters[1].size, j
        cdef double* spare = self.grid + 4 * <Py_ssize_t> columns * rows
        memset(self.grid, 0, 4 * sizeof(double) * columns * rows)
        self.elements.mean_strains(self.cells, self.grid)
        for j in range(rows):
            smooth(&self.filters[0], self.grid + 4 * j * columns, spare + 4 * j * columns, 4)
        smooth(&self.filters[1], spare, self.grid, 4 * columns)
        self.elements.soften(self.cells, self.grid)
        self.bars.commit()
        self.links.commit()
        self.passes += 1


cdef inline void smooth(const Filter* along, const double* source, double* target, Py_ssize_t stride) noexcept nogil:
    """Each place on the axis holds `stride` values."""
    cdef double weight
    cdef Py_ssize_t i, j, k
    memset(target, 0, along.size * stride * sizeof(double))
    for i in range(along.size):
        for j in range(along.counts[i]):
            weight = along.weights[i * along.width + j]
            for k in range(stride):
                target[i * stride + k] += weight * source[(along.firsts[i] + j) * stride + k]


cdef int place_springs(Mesh mesh) except -1:
    cdef int* places = <int*> mesh.arena.allocate(3 * mesh.spring_count, sizeof(int))
    cdef int i, a, b
    mesh.spring_places, mesh.spring_slopes = places, mesh.arena.zeros(mesh.spring_count)
    for i in range(mesh.spring_count):
        a, b = mesh.spring_ends[2 * i], mesh.spring_ends[2 * i + 1]
        places[3 * i], places[3 * i + 1] = mesh.matrix.place(a, a), mesh.matrix.place(b, b)
        places[3 * i + 2] = mesh.matrix.place(a, b)
    return 0


cdef int read_filters(Mesh mesh, object packed) except -1:
    cdef Arena arena = mesh.arena
    cdef int count = mesh.elements.count, axis
    cdef Filter* along
    for axis, (firsts, counts, weights) in enumerate(packed.filters):
        along = &mesh.filters[axis]
        along.size, along.width = weights.shape
        along.firsts = arena.indices(firsts, along.size, 0, along.size - 1)
        along.counts = arena.indices(counts, along.size, 1, along.width)
        along.weights = arena.doubles(weights, weights.size)
        if (firsts + counts).max() > along.size:
            raise ValueError("a filter reaches beyond the grid")
    mesh.cells = arena.indices(packed.cells, count, 0, mesh.filters[0].size * mesh.filters[1].size - 1)
    mesh.grid = arena.zeros(8 * <Py_ssize_t> mesh.filters[0].size * mesh.filters[1].size)
    return 0
