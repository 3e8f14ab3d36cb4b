/* The nodal forces and the stiffness of the elements. */

#include <string.h>

#include "joints.h"

/* The shares of a near and a far edge in the strain at a Gauss point. */
#define NEAR_EDGE 0.7886751345948129
#define FAR_EDGE 0.21132486540518713
/* Of the modulus. It is part of the law, and keeps the energy strictly convex when all strength is lost. */
#define TRACE 1e-6
/* The same in the tangent alone, which shapes the iteration and never the answer. */
#define MIN_TANGENT 1e-5
/* The lower triangle of an element's stiffness. */
#define ENTRIES 36

/* The transpose of the strains' matrix times five stresses, on sections of these areas. */
INLINED void to_nodes(double s0, double s1, double s2, double s3, double s4, double across_x, double across_y,
                      Lanes *out, int j)
{
    double lower = (NEAR_EDGE * s0 + FAR_EDGE * s1) * across_x, upper = (FAR_EDGE * s0 + NEAR_EDGE * s1) * across_x;
    double left = (NEAR_EDGE * s2 + FAR_EDGE * s3) * across_y, right = (FAR_EDGE * s2 + NEAR_EDGE * s3) * across_y;
    double along_x = s4 * across_y / 2, along_y = s4 * across_x / 2;
    out[0][j] = -lower - along_x, out[2][j] = lower - along_x, out[4][j] = upper + along_x, out[6][j] = along_x - upper;
    out[1][j] = -left - along_y, out[3][j] = along_y - right, out[5][j] = right + along_y, out[7][j] = left - along_y;
}

INLINED void find_strains(Group *restrict g, const double *restrict u, double *restrict upright)
{
    double moved[4][LANES][2];
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < LANES; j++)
            memcpy(moved[i][j], u + g->equations[i][j], sizeof(moved[i][j]));
#pragma omp simd
    for (int j = 0; j < LANES; j++) {
        double x0 = moved[0][j][0], x1 = moved[1][j][0], x2 = moved[2][j][0], x3 = moved[3][j][0];
        double y0 = moved[0][j][1], y1 = moved[1][j][1], y2 = moved[2][j][1], y3 = moved[3][j][1];
        double lower = (x1 - x0) * g->per_width[j], upper = (x2 - x3) * g->per_width[j];
        double left = (y3 - y0) * g->per_height[j], right = (y2 - y1) * g->per_height[j];
        g->strain[0][j] = NEAR_EDGE * lower + FAR_EDGE * upper, g->strain[1][j] = FAR_EDGE * lower + NEAR_EDGE * upper;
        g->strain[2][j] = NEAR_EDGE * left + FAR_EDGE * right, g->strain[3][j] = FAR_EDGE * left + NEAR_EDGE * right;
        upright[j] = (y1 - y0 + y2 - y3) * g->per_width[j] / 2;
        g->shear[j] = g->strain[4][j] = (x3 - x0 + x2 - x1) * g->per_height[j] / 2 + upright[j];
    }
}

INLINED void add_to_nodes(const Group *restrict g, Lanes *restrict nodal, double *restrict forces)
{
    for (int i = 0; i < 4; i++) {
        double pairs[LANES][2];
#pragma omp simd
        for (int j = 0; j < LANES; j++)
            pairs[j][0] = nodal[2 * i][j], pairs[j][1] = nodal[2 * i + 1][j];
        for (int j = 0; j < LANES; j++) {
            double *node = forces + g->equations[i][j];
            node[0] += pairs[j][0], node[1] += pairs[j][1];
        }
    }
}

/* Moves the elements to the displacements u, and adds their nodal forces. */
VECTORISED static void add_group_forces(Group *groups, int count, const double *restrict u, double *restrict forces)
{
    for (Group *g = groups; g < groups + count; g++) {
        Joints *joints = g->joints;
        Lanes nodal[8], unused;
        find_strains(g, u, joints ? joints->upright : unused);
        if (joints) {
#pragma omp simd
            for (int j = 0; j < LANES; j++)
                g->shear[j] -= joints->start[j];
        }
#pragma omp simd
        for (int j = 0; j < LANES; j++)
            find_stresses(g, j);
        if (joints)
            slide(g, joints);
#pragma omp simd
        for (int j = 0; j < LANES; j++) {
            Lanes *s = g->stress;
            for (int i = 0; i < 5; i++)
                s[i][j] += TRACE / 2 * g->modulus[j] * g->strain[i][j];
            double across_x = g->volume[j] * g->per_width[j], across_y = g->volume[j] * g->per_height[j];
            to_nodes(s[0][j], s[1][j], s[2][j], s[3][j], s[4][j], across_x, across_y, nodal, j);
        }
        add_to_nodes(g, nodal, forces);
    }
}

/* The derivatives of the five stresses by the five strains. */
INLINED void find_tangent(const Group *restrict g, Lanes (*restrict t)[5])
{
    Lanes least;
#pragma omp simd
    for (int j = 0; j < LANES; j++) {
        Response a = respond_at(g, j, 0), b = respond_at(g, j, 1), c = respond_at(g, j, 2), d = respond_at(g, j, 3);
        t[0][0][j] = (a.xx + b.xx) / 4, t[1][1][j] = (c.xx + d.xx) / 4, t[0][1][j] = t[1][0][j] = 0;
        t[2][2][j] = (a.yy + c.yy) / 4, t[3][3][j] = (b.yy + d.yy) / 4, t[2][3][j] = t[3][2][j] = 0;
        t[0][2][j] = t[2][0][j] = a.xy / 4, t[0][3][j] = t[3][0][j] = b.xy / 4;
        t[1][2][j] = t[2][1][j] = c.xy / 4, t[1][3][j] = t[3][1][j] = d.xy / 4;
        t[0][4][j] = t[4][0][j] = (a.xs + b.xs) / 4, t[1][4][j] = t[4][1][j] = (c.xs + d.xs) / 4;
        t[2][4][j] = t[4][2][j] = (a.ys + c.ys) / 4, t[3][4][j] = t[4][3][j] = (b.ys + d.ys) / 4;
        t[4][4][j] = (a.ss + b.ss + c.ss + d.ss) / 4;
        least[j] = MIN_TANGENT / 2 * g->modulus[j];
    }
    /* A joint that slides holds the shear stress, so the shear strain is condensed out. */
    if (g->joints) {
        const double *sliding = g->joints->sliding;
        for (int i = 0; i < 4; i++) {
#pragma omp simd
            for (int j = 0; j < LANES; j++) {
                double share = sliding[j] * t[i][4][j] / (t[4][4][j] + least[j]);
                for (int k = 0; k < 4; k++)
                    t[i][k][j] -= share * t[4][k][j];
            }
        }
        for (int i = 0; i < 5; i++) {
#pragma omp simd
            for (int j = 0; j < LANES; j++)
                t[4][i][j] = t[i][4][j] *= 1 - sliding[j];
        }
    }
    for (int i = 0; i < 5; i++) {
#pragma omp simd
        for (int j = 0; j < LANES; j++)
            t[i][i][j] += least[j];
    }
}

/* Adds the stiffness in the last state. `places` lead into `values`: by group, column, row and lane. */
VECTORISED static void add_group_stiffness(const Group *groups, int count, const int *places, double *restrict values)
{
    for (const Group *g = groups; g < groups + count; g++) {
        Lanes t[5][5], half[5][8], column[8];
        find_tangent(g, t);
        for (int i = 0; i < 5; i++) {
#pragma omp simd
            for (int j = 0; j < LANES; j++) {
                double across_x = g->volume[j] * g->per_width[j], across_y = g->volume[j] * g->per_height[j];
                to_nodes(t[i][0][j], t[i][1][j], t[i][2][j], t[i][3][j], t[i][4][j], across_x, across_y, half[i], j);
            }
        }
        for (int k = 0; k < 8; k++) {
#pragma omp simd
            for (int j = 0; j < LANES; j++)
                to_nodes(half[0][k][j], half[1][k][j], half[2][k][j], half[3][k][j], half[4][k][j], g->per_width[j],
                         g->per_height[j], column, j);
            for (int i = k; i < 8; i++)
                for (int j = 0; j < LANES; j++)
                    values[*places++] += column[i][j];
        }
    }
}
