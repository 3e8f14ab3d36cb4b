"""The loops over the segments of embedded bars."""

import numpy as np

from ..materials.curves cimport EXTREME, PLASTIC, Curve, follow, remember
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


cdef void find_elastic_range(Bar* bar) noexcept nogil:
    """Tries nearly the range of a new bar, about its plastic strain. No part of a curve is steeper than its modulus,
    so a bar that is elastic at both ends is elastic between them.
    """
    cdef double trial[<int> CURVE_HISTORY]
    cdef double ends[2]
    cdef double plastic = bar.committed[<int> PLASTIC], slope
    cdef int side
    bar.low, bar.high, bar.modulus = 0, 0, bar.material.modulus[1]
    for side in range(2):
        ends[side] = plastic + 0.99 * bar.material.elastic[side]
        follow(bar.material, ends[side], bar.committed, trial, &slope)
        if slope != bar.modulus or trial[<int> PLASTIC] != plastic:
            return
    bar.low, bar.high = ends[0], ends[1]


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
        cdef double strain, rate, slope
        cdef Bar* bar
        cdef int i
        for i in range(self.count):
            bar = self.bars + i
            strain = strain_by(terms, u)
            if bar.parts > 1:
                strain += strain_by(terms + 1, u)
            rate = 1 if bar.bonded == 1 or strain <= 0 else bar.bonded
            bar.strain = rate * strain + bar.prestrain
            if bar.low < bar.strain < bar.high:
                bar.plastic, bar.slope = bar.committed[<int> PLASTIC], bar.modulus * rate
                bar.stress = bar.intact * bar.modulus * (bar.strain - bar.plastic)
            else:
                bar.stress = bar.intact * follow(bar.material, bar.strain, bar.committed, trial, &slope)
                bar.plastic, bar.slope = trial[<int> PLASTIC], slope * rate
            spread(terms, bar.stress * bar.volume, forces)
            if bar.parts > 1:
                spread(terms + 1, bar.stress * bar.volume, forces)
            terms += bar.parts

    cdef void add_stiffness(self) noexcept nogil:
        cdef const Terms* terms = self.terms
        cdef const int* place = self.places
        cdef double* values = self.matrix.values
        cdef double stiffness, by_row
        cdef int i, row, column
        for i in range(self.count):
            stiffness = greater(self.bars[i].slope, 0) * self.bars[i].intact * self.bars[i].volume
            for row in range(TERMS * self.bars[i].parts):
                by_row = stiffness * terms[row // TERMS].coefficients[row % TERMS]
                for column in range(row + 1):
                    values[place[column]] += by_row * terms[column // TERMS].coefficients[column % TERMS]
                place += row + 1
            terms += self.bars[i].parts

    cdef void commit(self) noexcept nogil:
        cdef Bar* bar
        cdef int i
        for i in range(self.count):
            bar = self.bars + i
            self.state[0, i], self.state[1, i] = bar.strain, bar.stress
            remember(bar.strain, bar.plastic, bar.committed, bar.committed)
            if not bar.low < bar.strain < bar.high:
                find_elastic_range(bar)
            bar.intact = lesser(greater(1 - (bar.committed[EXTREME + 1] * self.per_fracture[i] - 1) / NECKING, 0), 1)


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
    bars.per_fracture = bars.arena.zeros(count)
    for i in range(count):
        bar, used = bars.bars + i, 0
        bar.material, bar.intact = &(<Curve?> bars.owners[curve_of[i]]).table, 1
        bar.volume, bar.prestrain, bar.bonded = numbers[4 * i], numbers[4 * i + 1], numbers[4 * i + 2]
        bars.per_fracture[i] = 1 / numbers[4 * i + 3]
        # The terms that pad it have no coefficient, and lead to equations of the same element.
        for j in range(8):
            terms[j // TERMS].equations[j % TERMS] = equations[8 * i + j]
        for j in range(8):
            if coefficients[8 * i + j]:
                terms[used // TERMS].equations[used % TERMS] = equations[8 * i + j]
                terms[used // TERMS].coefficients[used % TERMS] = coefficients[8 * i + j]
                used += 1
        bar.parts = 1 if used <= TERMS else 2
        terms += bar.parts
    return 0


cdef int find_places(Bars bars) except -1:
    cdef int* place = <int*> bars.arena.allocate(bars.count, 36 * sizeof(int))
    cdef const Terms* terms = bars.terms
    cdef int i, row, column, equation
    bars.places = place
    for i in range(bars.count):
        for row in range(TERMS * bars.bars[i].parts):
            equation = terms[row // TERMS].equations[row % TERMS]
            for column in range(row + 1):
                place[column] = bars.matrix.place(equation, terms[column // TERMS].equations[column % TERMS])
            place += row + 1
        terms += bars.bars[i].parts
    return 0
