"""Finds which tiles the factor of a sparse matrix fills, for the elimination in cholesky.h."""

from libc.limits cimport INT_MAX
from libc.string cimport memcpy, memset

import numpy as np


cdef extern from "cholesky.h" nogil:
    enum:
        TILE

    ctypedef struct Tile:
        pass

    ctypedef struct Tiles:
        int size
        int* starts
        int* rows
        Tile* tiles
        int* row_starts
        int* row_tiles
        int* row_ends
        int* tile_in_row

    bint factorise_tiles(const Tiles* matrix)
    void substitute_tiles(const Tiles* matrix, double* x)


TILE_SIZE = TILE


cdef class Cholesky:
    """`slots` give each equation its own place in the order of elimination, and may leave gaps.

    `cliques` are arrays in which each row lists equations that are all coupled.
    """

    def __cinit__(self, slots, cliques):
        cdef Tiles* matrix
        self.arena, self.size = Arena(), len(slots)
        self.tiles = matrix = <Tiles*> self.arena.allocate(1, sizeof(Tiles))
        matrix.size = np.max(slots, initial=0) // TILE + 1
        self.slots = self.arena.indices(slots, self.size, 0, TILE * matrix.size - 1)
        gaps = np.flatnonzero(np.bincount(slots, minlength=TILE * matrix.size) == 0)
        if len(gaps) + self.size != TILE * matrix.size:
            raise ValueError("two equations have one slot")
        self.gap_count, self.gaps = len(gaps), self.arena.indices(gaps, len(gaps), 0, TILE * matrix.size - 1)
        starts, columns = coupled_tiles(np.append(np.asarray(slots) // TILE, matrix.size), cliques)
        find_fill(matrix, self.arena, starts, columns)
        self.numbers = matrix.starts[matrix.size] * TILE * TILE
        self.values, self.work = self.arena.zeros(self.numbers + 1), self.arena.zeros(TILE * matrix.size)
        matrix.tiles = <Tile*> self.values
        heights = np.diff(<int[:matrix.size + 1]> matrix.starts).astype(float)
        self.operations = (heights * (heights - 1)).sum() / 2 * TILE * TILE * TILE

    def factorise_entries(self, rows, columns, const double[::1] values not None):
        """Of the matrix that is the sum of these entries of one triangle. False if it is not positive definite."""
        cdef Arena scratch = Arena()
        cdef const int* row = scratch.indices(rows, len(values), 0, self.size)
        cdef const int* column = scratch.indices(columns, len(values), 0, self.size)
        cdef Py_ssize_t i, place
        self.clear()
        for i in range(len(values)):
            place = self.place(row[i], column[i])
            if place < 0:
                raise ValueError(f"the entry at {row[i]}, {column[i]} is within no clique")
            self.values[place] += values[i]
        return self.factorise()

    def solve(self, loads):
        """By the last factorisation."""
        cdef double[::1] vector = np.array(loads, float)
        if len(vector) != self.size:
            raise ValueError("this needs a load for each equation")
        self.substitute(&vector[0])
        return np.asarray(vector)

    cdef int place(self, int row, int column) noexcept nogil:
        cdef const Tiles* matrix = <Tiles*> self.tiles
        cdef int low, high, middle
        if row == self.size or column == self.size:
            return self.numbers
        row, column = max(self.slots[row], self.slots[column]), min(self.slots[row], self.slots[column])
        low, high = matrix.starts[column // TILE], matrix.starts[column // TILE + 1] - 1
        while low < high:
            middle = (low + high) // 2
            if matrix.rows[middle] < row // TILE:
                low = middle + 1
            else:
                high = middle
        return (low * TILE + column % TILE) * TILE + row % TILE if matrix.rows[low] == row // TILE else -1

    cdef void clear(self) noexcept nogil:
        cdef const Tiles* matrix = <Tiles*> self.tiles
        cdef int i
        memset(self.values, 0, (self.numbers + 1) * sizeof(double))
        for i in range(self.gap_count):
            self.values[matrix.starts[self.gaps[i] // TILE] * TILE * TILE + self.gaps[i] % TILE * (TILE + 1)] = 1

    cdef bint factorise(self) noexcept nogil:
        return factorise_tiles(<Tiles*> self.tiles)

    cdef void substitute(self, double* vector) noexcept nogil:
        cdef int i
        # A NaN from an earlier vector must not stay in a gap.
        for i in range(self.gap_count):
            self.work[self.gaps[i]] = 0
        for i in range(self.size):
            self.work[self.slots[i]] = vector[i]
        substitute_tiles(<Tiles*> self.tiles, self.work)
        for i in range(self.size):
            vector[i] = self.work[self.slots[i]]


cdef tuple coupled_tiles(object tile_of, object cliques):
    """The tiles left of the diagonal, by rows: where each row starts, and their columns.

    Each clique is joined to its first tile only. The elimination of that tile fills in the rest.
    """
    size, keys = tile_of[len(tile_of) - 1], [np.zeros(0, np.int64)]
    for clique in cliques:
        tiles = tile_of[clique].astype(np.int64)
        first = tiles.min(axis=1, keepdims=True)
        keys.append((tiles * size + first)[(first < tiles) & (tiles < size)])
    rows, columns = np.divmod(np.sort(np.concatenate(keys)), size)
    return rows.searchsorted(np.arange(size + 1)).astype(np.intc), columns.astype(np.intc)


cdef int find_fill(Tiles* matrix, Arena arena, const int[::1] starts, const int[::1] columns) except -1:
    """A row of the factor has the tiles on the paths from those of the matrix up the elimination tree."""
    cdef Arena scratch = Arena()
    cdef int size = matrix.size, row, column, i, sweep
    cdef int* parents = <int*> scratch.allocate(size, sizeof(int))
    cdef int* seen = <int*> scratch.allocate(size, sizeof(int))
    cdef int* ends = <int*> scratch.allocate(size, sizeof(int))
    cdef Py_ssize_t total = 0
    matrix.starts = <int*> arena.allocate(size + 1, sizeof(int))
    matrix.row_starts = <int*> arena.allocate(size + 1, sizeof(int))
    matrix.tile_in_row = <int*> arena.allocate(size, sizeof(int))
    # The first sweep counts the tiles, and the second lists them.
    for sweep in range(2):
        for row in range(size):
            seen[row], matrix.row_starts[row + 1] = row, matrix.row_starts[row]
            if sweep:
                matrix.rows[ends[row]] = row
            ends[row] += 1
            for i in range(starts[row], starts[row + 1]):
                column = columns[i]
                while seen[column] != row:
                    if sweep:
                        matrix.rows[ends[column]] = row
                        matrix.row_tiles[matrix.row_starts[row + 1]] = ends[column]
                        matrix.row_ends[matrix.row_starts[row + 1]] = matrix.starts[column + 1]
                        matrix.row_starts[row + 1] += 1
                    ends[column] += 1
                    parents[column] = parents[column] or row
                    seen[column], column = row, parents[column]
        if not sweep:
            for column in range(size):
                total += ends[column]
                if total >= INT_MAX // (TILE * TILE):
                    raise MemoryError()
                matrix.starts[column + 1] = total
            memcpy(ends, matrix.starts, size * sizeof(int))
            matrix.rows = <int*> arena.allocate(total, sizeof(int))
            matrix.row_tiles = <int*> arena.allocate(total, sizeof(int))
            matrix.row_ends = <int*> arena.allocate(total, sizeof(int))
    return 0
