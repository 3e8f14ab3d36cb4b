/* Block LU on a skyline of 4 by 4 tiles, without pivoting. */

#include "../fours.h"

typedef Four Tile[WIDTH];      /* by columns */

/* Left of the diagonal in row I and column J, and above it in row J and column I. */
typedef struct { Tile lower, upper; } Pair;

INLINED void copy_tile(Tile target, const Tile source)
{
    EACH(j, WIDTH) EACH_LANE target[j][l] = source[j][l];
}

INLINED void subtract_product(Tile c, const Tile a, const Tile b)
{
    EACH(k, WIDTH) EACH(j, WIDTH) {
        double factor = b[j][k];
        EACH_LANE c[j][l] -= a[k][l] * factor;
    }
}

INLINED void multiply(Four out, const Tile a, const Four x)
{
    double x0 = x[0], x1 = x[1], x2 = x[2], x3 = x[3];
    EACH_LANE out[l] = (a[0][l] * x0 + a[1][l] * x1) + (a[2][l] * x2 + a[3][l] * x3);
}

/* Gauss-Jordan by columns. Returns how many pivots are negative. */
INLINED int invert_tile(Tile a)
{
    static const Tile unit = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
    int negative = 0;
    EACH(k, WIDTH) {
        double pivot = 1 / a[k][k];
        negative += pivot < 0;
        EACH_LANE a[k][l] = (a[k][l] * (1 - unit[k][l]) + unit[k][l]) * pivot;
        EACH(j, WIDTH) if (j != k) {
            double factor = a[j][k];
            EACH_LANE a[j][l] = a[j][l] * (1 - unit[k][l]) - factor * a[k][l];
        }
    }
    return negative;
}

/* Row I has the pairs origins[I] + J, for J from firsts[I] up to I - 1. The diagonal tiles end up inverted.
   Returns how many pivots are negative. */
VECTORISED static int factorise_tiles(Pair *pairs, Tile *diagonal, const int *firsts, const int *origins, int rows)
{
    int negative = 0;
    for (int i = 0; i < rows; i++) {
        const int row = origins[i];
        Tile pivot;
        for (int j = firsts[i]; j < i; j++) {
            const int column = origins[j];
            Tile lower, upper;
            copy_tile(lower, pairs[row + j].lower);
            copy_tile(upper, pairs[row + j].upper);
            for (int k = firsts[i] > firsts[j] ? firsts[i] : firsts[j]; k < j; k++) {
                subtract_product(lower, pairs[row + k].lower, pairs[column + k].upper);
                subtract_product(upper, pairs[column + k].lower, pairs[row + k].upper);
            }
            copy_tile(pairs[row + j].upper, upper);
            EACH(c, WIDTH) multiply(pairs[row + j].lower[c], lower, diagonal[j][c]);
        }
        copy_tile(pivot, diagonal[i]);
        for (int k = firsts[i]; k < i; k++) subtract_product(pivot, pairs[row + k].lower, pairs[row + k].upper);
        negative += invert_tile(pivot);
        copy_tile(diagonal[i], pivot);
    }
    return negative;
}

VECTORISED static void substitute_tiles(const Pair *pairs, const Tile *diagonal, const int *firsts, const int *origins,
                                        int rows, Four *x)
{
    Four sum, term;
    for (int i = 0; i < rows; i++) {
        EACH_LANE sum[l] = x[i][l];
        for (int k = firsts[i]; k < i; k++) {
            multiply(term, pairs[origins[i] + k].lower, x[k]);
            EACH_LANE sum[l] -= term[l];
        }
        EACH_LANE x[i][l] = sum[l];
    }
    for (int i = rows - 1; i >= 0; i--) {
        multiply(sum, diagonal[i], x[i]);
        EACH_LANE x[i][l] = sum[l];
        for (int k = i - 1; k >= firsts[i]; k--) {
            multiply(term, pairs[origins[i] + k].upper, sum);
            EACH_LANE x[k][l] -= term[l];
        }
    }
}
