/* Sums of long vectors. */

#include "../simd.h"

/* Enough separate sums that no addition waits for the one before. */
#define SUMS (2 * LANES)

VECTORISED static double dot(const double *a, const double *b, int count)
{
    double sums[SUMS] = {0}, total = 0;
    int i = 0;
    for (; i + SUMS <= count; i += SUMS) {
#pragma omp simd
        for (int j = 0; j < SUMS; j++)
            sums[j] += a[i + j] * b[i + j];
    }
    for (; i < count; i++)
        total += a[i] * b[i];
    for (int j = 0; j < SUMS; j++)
        total += sums[j];
    return total;
}

VECTORISED static void add_multiple(double *restrict target, double factor, const double *restrict source, int count)
{
    for (int i = 0; i < count; i++)
        target[i] += factor * source[i];
}
