"""The loops over the segments of embedded bars."""

from libc.string cimport memcpy

import numpy as np

from ..materials.curves cimport EXTREME, PLASTIC, Curve, follow
from ..memory cimport greater, lesser

# A bar necks and loses its force over this further share of its fracture strain, as in the frame.
cdef double NECKING = 0.1


cdef inline double strain_by(Terms* terms, const double* u) noexcept nogil:
    cdef const double* c = terms.coefficients
    cdef const int* at = terms.equations
    return (c[0] * u[at[0]] + c[1] * u[at[1]]) + (c[2] * u[at[2]] + c[3] * u[at[3]])


cdef inline void spread(const Terms* terms, double work, double* forces) noexcept nogil:
    cdef int i
    for i in range(TERMS):
        forces[terms.equations[i]] += terms.coefficients[i] * work


cdef inline const int* add_square(
    const Terms* terms, int count, double stiffness, const int* place, double* values
) noexcept nogil:
    """Returns the place after those that it has used."""
    cdef double by_row
    cdef int row, column
    for row in range(count):
        by_row = stiffness * terms[row // TERMS].coefficients[row % TERMS]
        for column in range(row + 1):
            values[place[column]] += by_row * terms[column // TERMS].coefficients[column % TERMS]
        place += row + 1
    return place


cdef inline double own_strain(const Bar* bar, double strain) noexcept nogil:
    return (bar.bonded if strain > 0 else 1) * strain + bar.prestrain


cdef inline double stress_at(Bar* bar, double strain, double* trial, double* slope) noexcept nogil:
    return bar.intact * follow(bar.material, own_strain(bar, strain), bar.committed, trial, slope)


cdef void find_line(Bar* bar, Line* line) noexcept nogil:
    """Tries nearly the elastic range of a new bar, about its plastic strain. No part of a curve is steeper than its
    modulus, so a bar that is elastic at both ends is elastic between them.
    """
    cdef double trial[<int> CURVE_HISTORY]
    cdef double ends[2]
    cdef double plastic = bar.committed[<int> PLASTIC], modulus = bar.material.modulus[1], slope
    cdef int side
    line.low = line.high = 0
    for side in range(2):
        ends[side] = plastic - bar.prestrain + 0.99 * bar.material.elastic[side]
        stress_at(bar, ends[side], trial, &slope)
        if bar.bonded != 1 or slope != modulus or trial[<int> PLASTIC] != plastic:
            return
    line.low, line.high, line.slope = ends[0], ends[1], modulus * bar.intact * bar.volume
    line.at_none = line.slope * (bar.prestrain - plastic)


cdef class Bars:
    """Copies the bars of a scam.mesh.packing.Packed. `strains` and `stresses` are those at the end of the last pass."""

    def __cinit__(self, packed, Cholesky matrix not None):
        self.arena, self.owners = Arena(), tuple(packed.curves)
        self.matrix, self.count = matrix, len(packed.bar_element)
        self.strains, self.stresses = self.state = np.zeros((2, self.count))
        read_bars(self, packed)
        find_places(self)

    cdef void add_forces(self, const double* u, double* forces) noexcept nogil:
        cdef double trial[<int> CURVE_HISTORY]
        cdef Terms* terms = self.terms
        cdef double strain, work, slope
        cdef Line* line
        cdef int i
        for i in range(self.count):
            line = self.lines + i
            strain = strain_by(terms, u)
            if line.parts > 1:
                strain += strain_by(terms + 1, u)
            line.strain = strain
            if line.low < strain < line.high:
                work = line.at_none + line.slope * strain
            else:
                work = stress_at(self.bars + i, strain, trial, &slope) * self.bars[i].volume
            spread(terms, work, forces)
            terms += 1
            if line.parts > 1:
                spread(terms, work, forces)
                terms += 1

    cdef void add_stiffness(self) noexcept nogil:
        cdef double trial[<int> CURVE_HISTORY]
        cdef const Terms* terms = self.terms
        cdef const int* place = self.places
        cdef double stiffness
        cdef Line* line
        cdef Bar* bar
        cdef int i
        for i in range(self.count):
            line, bar, stiffness = self.lines + i, self.bars + i, self.lines[i].slope
            if not line.low < line.strain < line.high:
                stress_at(bar, line.strain, trial, &stiffness)
                stiffness = greater(stiffness, 0) * bar.intact * bar.volume * (bar.bonded if line.strain > 0 else 1)
            # With a constant count, the compiler unrolls the loops.
            if line.parts == 1:
                place = add_square(terms, TERMS, stiffness, place, self.matrix.values)
            else:
                place = add_square(terms, 2 * TERMS, stiffness, place, self.matrix.values)
            terms += line.parts

    cdef void commit(self) noexcept nogil:
        cdef double trial[<int> CURVE_HISTORY]
        cdef double slope, before
        cdef Line* line
        cdef Bar* bar
        cdef int i
        for i in range(self.count):
            line, bar, before = self.lines + i, self.bars + i, self.bars[i].intact
            self.state[0, i] = own_strain(bar, line.strain)
            self.state[1, i] = stress_at(bar, line.strain, trial, &slope)
            memcpy(bar.committed, trial, sizeof(trial))
            bar.intact = lesser(greater(1 - (trial[EXTREME + 1] * bar.per_fracture - 1) / NECKING, 0), 1)
            if bar.intact != before or not line.low < line.strain < line.high:
                find_line(bar, line)


cdef int read_bars(Bars bars, object packed) except -1:
    cdef Arena scratch = Arena()
    cdef int count = bars.count, used, i, j
    cdef const int* equations = scratch.indices(packed.equations[packed.bar_element], 8 * count, 0, bars.matrix.size)
    cdef const int* curve_of = scratch.indices(packed.bar_curve, count, 0, len(bars.owners) - 1)
    cdef const double* coefficients = scratch.doubles(packed.bar_coefficients, 8 * count)
    cdef const double* numbers = scratch.doubles(packed.bar_numbers, 4 * count)
    cdef Terms* terms = <Terms*> bars.arena.allocate(2 * count, sizeof(Terms))
    cdef Bar* bar
    bars.bars, bars.terms = <Bar*> bars.arena.allocate(count, sizeof(Bar)), terms
    bars.lines = <Line*> bars.arena.allocate(count, sizeof(Line))
    for i in range(count):
        bar, used = bars.bars + i, 0
        bar.material, bar.intact = &(<Curve?> bars.owners[curve_of[i]]).table, 1
        bar.volume, bar.prestrain, bar.bonded = numbers[4 * i], numbers[4 * i + 1], numbers[4 * i + 2]
        bar.per_fracture = 1 / numbers[4 * i + 3]
        # The terms that pad it have no coefficient, and lead to equations of the same element.
        for j in range(8):
            terms[j // TERMS].equations[j % TERMS] = equations[8 * i + j]
        for j in range(8):
            if coefficients[8 * i + j]:
                terms[used // TERMS].equations[used % TERMS] = equations[8 * i + j]
                terms[used // TERMS].coefficients[used % TERMS] = coefficients[8 * i + j]
                used += 1
        bars.lines[i].parts = 1 if used <= TERMS else 2
        terms += bars.lines[i].parts
    return 0


cdef int find_places(Bars bars) except -1:
    cdef int* place = <int*> bars.arena.allocate(bars.count, 36 * sizeof(int))
    cdef const Terms* terms = bars.terms
    cdef int i, row, column, equation
    bars.places = place
    for i in range(bars.count):
        for row in range(TERMS * bars.lines[i].parts):
            equation = terms[row // TERMS].equations[row % TERMS]
            for column in range(row + 1):
                place[column] = bars.matrix.place(equation, terms[column // TERMS].equations[column % TERMS])
            place += row + 1
        terms += bars.lines[i].parts
    return 0
