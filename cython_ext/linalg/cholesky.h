/* Cholesky's factorisation of a sparse matrix whose entries are small dense tiles. A column of a tile is one vector,
   so no loop has a remainder, and one index serves sixteen numbers. */

#include <math.h>

#include "../simd.h"

#define TILE 4

typedef double Tile[TILE][TILE];            /* by columns */

/* The lower triangle, by columns of tiles. Each starts with its diagonal tile, and its rows ascend. */
typedef struct {
    int size;
    int *starts, *rows;
    Tile *tiles;
    int *row_starts, *row_tiles, *row_ends; /* by rows: each tile left of the diagonal, and where its column ends */
    int *tile_in_row;                       /* scratch */
} Tiles;

/* target -= a b^T */
INLINED void subtract_product(Tile *restrict target, const Tile *restrict a, const Tile *restrict b)
{
#pragma omp simd
    for (int r = 0; r < TILE; r++) {
        double t0 = (*target)[0][r], t1 = (*target)[1][r], t2 = (*target)[2][r], t3 = (*target)[3][r];
        for (int k = 0; k < TILE; k++) {
            double along = (*a)[k][r];
            t0 -= along * (*b)[k][0], t1 -= along * (*b)[k][1], t2 -= along * (*b)[k][2], t3 -= along * (*b)[k][3];
        }
        (*target)[0][r] = t0, (*target)[1][r] = t1, (*target)[2][r] = t2, (*target)[3][r] = t3;
    }
}

/* Factorises the diagonal tile, divides the `count` - 1 tiles below by it, and leaves the inverse of its factor. */
INLINED int finish_column(Tile *tiles, int count)
{
    double (*d)[TILE] = tiles[0];
    /* As L D L^T, so that no pivot waits for a square root. */
    double d0 = d[0][0], p0 = 1 / d0, l10 = d[0][1] * p0, l20 = d[0][2] * p0, l30 = d[0][3] * p0;
    double d1 = d[1][1] - l10 * d[0][1], a21 = d[1][2] - l20 * d[0][1], a31 = d[1][3] - l30 * d[0][1];
    double p1 = 1 / d1, l21 = a21 * p1, l31 = a31 * p1;
    double d2 = d[2][2] - l20 * d[0][2] - l21 * a21, a32 = d[2][3] - l30 * d[0][2] - l31 * a21;
    double p2 = 1 / d2, l32 = a32 * p2, d3 = d[3][3] - l30 * d[0][3] - l31 * a31 - l32 * a32;
    if (!(d0 > 0 && d1 > 0 && d2 > 0 && d3 > 0))
        return 0;
    double s0 = sqrt(p0), s1 = sqrt(p1), s2 = sqrt(p2), s3 = sqrt(1 / d3);
    for (int t = 1; t < count; t++) {
        double (*a)[TILE] = tiles[t];
#pragma omp simd
        for (int r = 0; r < TILE; r++) {
            double x0 = a[0][r], x1 = a[1][r] - l10 * x0, x2 = a[2][r] - l20 * x0 - l21 * x1;
            double x3 = a[3][r] - l30 * x0 - l31 * x1 - l32 * x2;
            a[0][r] = s0 * x0, a[1][r] = s1 * x1, a[2][r] = s2 * x2, a[3][r] = s3 * x3;
        }
    }
    double m20 = l21 * l10 - l20, m31 = l32 * l21 - l31, m30 = l31 * l10 - l30 - l32 * m20;
    d[0][0] = s0, d[0][1] = -s1 * l10, d[0][2] = s2 * m20, d[0][3] = s3 * m30;
    d[1][0] = 0, d[1][1] = s1, d[1][2] = -s2 * l21, d[1][3] = s3 * m31;
    d[2][0] = 0, d[2][1] = 0, d[2][2] = s2, d[2][3] = -s3 * l32;
    d[3][0] = 0, d[3][1] = 0, d[3][2] = 0, d[3][3] = s3;
    return 1;
}

/* In place, looking left. Returns 0 if the matrix is not positive definite. */
VECTORISED static int factorise_tiles(const Tiles *matrix)
{
    const Tiles m = *matrix;
    for (int j = 0; j < m.size; j++) {
        for (int t = m.starts[j]; t < m.starts[j + 1]; t++)
            m.tile_in_row[m.rows[t]] = t;
        for (int k = m.row_starts[j]; k < m.row_starts[j + 1]; k++) {
            int first = m.row_tiles[k], end = m.row_ends[k];
            for (int t = first; t < end; t++)
                subtract_product(m.tiles + m.tile_in_row[m.rows[t]], m.tiles + t, m.tiles + first);
        }
        if (!finish_column(m.tiles + m.starts[j], m.starts[j + 1] - m.starts[j]))
            return 0;
    }
    return 1;
}

/* Replaces x by the solution of L L^T y = x. */
VECTORISED static void substitute_tiles(const Tiles *matrix, double *restrict x)
{
    const Tiles m = *matrix;
    for (int j = 0; j < m.size; j++) {
        double (*d)[TILE] = m.tiles[m.starts[j]], *own = x + TILE * j;
        double b0 = own[0], b1 = own[1], b2 = own[2], b3 = own[3];
#pragma omp simd
        for (int r = 0; r < TILE; r++)
            own[r] = (d[0][r] * b0 + d[1][r] * b1) + (d[2][r] * b2 + d[3][r] * b3);
        double y0 = own[0], y1 = own[1], y2 = own[2], y3 = own[3];
        for (int t = m.starts[j] + 1; t < m.starts[j + 1]; t++) {
            double (*a)[TILE] = m.tiles[t], *below = x + TILE * m.rows[t];
#pragma omp simd
            for (int r = 0; r < TILE; r++)
                below[r] = below[r] - a[0][r] * y0 - a[1][r] * y1 - a[2][r] * y2 - a[3][r] * y3;
        }
    }
    for (int j = m.size - 1; j >= 0; j--) {
        double (*d)[TILE] = m.tiles[m.starts[j]], *own = x + TILE * j;
        double s0[TILE] = {0}, s1[TILE] = {0}, s2[TILE] = {0}, s3[TILE] = {0};
        for (int t = m.starts[j + 1] - 1; t > m.starts[j]; t--) {
            double (*a)[TILE] = m.tiles[t], *below = x + TILE * m.rows[t];
#pragma omp simd
            for (int r = 0; r < TILE; r++) {
                s0[r] += a[0][r] * below[r], s1[r] += a[1][r] * below[r];
                s2[r] += a[2][r] * below[r], s3[r] += a[3][r] * below[r];
            }
        }
        double b0 = own[0] - ((s0[0] + s0[2]) + (s0[1] + s0[3])), b1 = own[1] - ((s1[0] + s1[2]) + (s1[1] + s1[3]));
        double b2 = own[2] - ((s2[0] + s2[2]) + (s2[1] + s2[3])), b3 = own[3] - ((s3[0] + s3[2]) + (s3[1] + s3[3]));
#pragma omp simd
        for (int c = 0; c < TILE; c++)
            own[c] = (d[c][0] * b0 + d[c][1] * b1) + (d[c][2] * b2 + d[c][3] * b3);
    }
}
