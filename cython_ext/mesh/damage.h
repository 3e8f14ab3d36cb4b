/* Lowers the strengths of the elements at the end of a pass, and describes their damage. */

#include <string.h>

#include "joints.h"

/* The loss of strength that is reported as crushing. The peak stress alone is passed early at any sharp corner. */
#define CRUSHED 0.1
/* What `describe_group` writes for an element. The order is that of scam.mesh.recording. */
#define ELEMENT_FIELDS 11

/* 1 / the length across the element, in the direction for which twice the angle from x has this cosine. */
INLINED double per_length(const Group *g, int j, double cos)
{
    double across = g->per_width[j], up = g->per_height[j];
    return sqrt(((1 + cos) * across * across + (1 - cos) * up * up) / 2);
}

VECTORISED static void soften_group(Group *restrict g, History *restrict h)
{
    memcpy(h->balanced, g->stress, sizeof(h->balanced));
    for (int i = 0; i < 4; i++) {
#pragma omp simd
        for (int j = 0; j < LANES; j++) {
            Principal p = principal(g->strain[i / 2][j], g->strain[2 + i % 2][j], g->shear[j]);
            /* Only cracks that run along the compression weaken it. So a toe is not weakened by the crack beside it. */
            double x = h->around[0][j], y = h->around[1][j];
            double transverse = (x + y + (x - y) * p.cos + h->around[2][j] * p.sin) / 2;
            soften(&h->solid, g->caps + i, h->damage + i, j, p, per_length(g, j, -p.cos), per_length(g, j, p.cos),
                   p.minor < 0 ? transverse : 0);
        }
    }
    if (g->joints)
        soften_joints(g, h, g->joints);
}

/* Writes the fields of the first `count` lanes. Each field is `apart` from the one before. */
VECTORISED static void describe_group(const Group *restrict g, int count, float *restrict out, ptrdiff_t apart)
{
    const History *h = g->history;
    const Lanes *e = g->strain, *s = h->balanced;
    Lanes slip = {0}, slid = {0}, fields[ELEMENT_FIELDS], cos, sin;
    for (int j = 0; g->joints && j < LANES; j++) {
        slip[j] = g->joints->slip[j];
        slid[j] = fabs(slip[j]) * h->height[j] / g->joints->softening_slip[j];
    }
#pragma omp simd
    for (int j = 0; j < LANES; j++) {
        const Damage *d = h->damage;
        double shear = e[4][j] - slip[j], cracking = h->solid.peak[1][j];
        Principal strain = principal((e[0][j] + e[1][j]) / 2, (e[2][j] + e[3][j]) / 2, shear);
        Principal stress = principal(s[0][j] + s[1][j], s[2][j] + s[3][j], 2 * s[4][j]);
        /* The major strain grows with each of the normal strains. */
        double stretch = principal(greater(e[0][j], e[1][j]), greater(e[2][j], e[3][j]), shear).major;
        double lost = 1 - (d[0].intact[0][j] + d[1].intact[0][j] + d[2].intact[0][j] + d[3].intact[0][j]) / 4;
        fields[0][j] = strain.major, fields[1][j] = strain.minor;
        fields[2][j] = stress.major, fields[3][j] = stress.minor;
        fields[4][j] = greater(strain.major - cracking, 0) / per_length(g, j, strain.cos);
        fields[6][j] = lost, fields[7][j] = slip[j] * h->height[j];
        fields[8][j] = greater(stretch / cracking, 0), fields[9][j] = lost / CRUSHED, fields[10][j] = slid[j];
        cos[j] = strain.cos, sin[j] = strain.sin;
    }
    /* From x to the minor principal strain, which is the way that a crack and a strut run. */
    for (int j = 0; j < count; j++)
        fields[5][j] = atan2f((float) -sin[j], (float) -cos[j]) / 2;
    for (int i = 0; i < ELEMENT_FIELDS; i++)
        for (int j = 0; j < count; j++)
            out[i * apart + j] = (float) fields[i][j];
}
