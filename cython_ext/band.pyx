"""Gaussian elimination on a band."""

from libc.string cimport memset


cdef int allocate(Band* band, Arena arena, int size, int* last) except -1:
    cdef int i, reach = 0
    for i in range(size):
        last[i] = max(last[i], i, last[i - 1] if i else 0)
        reach = max(reach, last[i] - i)
    band.size, band.last, band.stride = size, last, 2 * reach
    band.length = <Py_ssize_t> size * (2 * reach + 1)
    band.storage = arena.zeros(band.length)
    band.values = band.storage + reach
    return 0


cdef void clear(Band* band) noexcept nogil:
    memset(band.storage, 0, band.length * sizeof(double))


cdef void solve(Band* band, double* first, double* second) noexcept nogil:
    cdef int i, j, k, last
    cdef double* pivot_row
    cdef double* row
    cdef double factor, a, b
    for k in range(band.size):
        pivot_row, last = entry(band, k, 0), band.last[k]
        pivot_row[k] = 1 / pivot_row[k]
        for i in range(k + 1, last + 1):
            row = entry(band, i, 0)
            factor = row[k] * pivot_row[k]
            if factor != 0:
                for j in range(k + 1, last + 1):
                    row[j] -= factor * pivot_row[j]
                first[i] -= factor * first[k]
                second[i] -= factor * second[k]
    for k in range(band.size - 1, -1, -1):
        row, a, b = entry(band, k, 0), first[k], second[k]
        for j in range(k + 1, band.last[k] + 1):
            a -= row[j] * first[j]
            b -= row[j] * second[j]
        first[k], second[k] = a * row[k], b * row[k]
