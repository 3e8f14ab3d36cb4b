/* The bed joints within a group of elements. */

#pragma once

#include "group.h"

/* The share of a change in a joint's compression that one pass takes up. All of it would swing from pass to pass. */
#define RELAX 0.5

/* Finds the slips at which the shear stresses are within the joints' strengths.
   It starts from the stresses with no new slip. */
INLINED void slide(Group *restrict g, Joints *restrict joints)
{
    Lanes sign, size, low, high, next;
    double unsettled = 0;
#pragma omp simd reduction(+ : unsettled)
    for (int j = 0; j < LANES; j++) {
        sign[j] = g->shear[j] > 0 ? 1 : -1, low[j] = 0, high[j] = fabs(g->shear[j]);
        double last = lesser(greater(sign[j] * (g->strain[4][j] - joints->trial_slip[j]), 0), high[j]);
        double sliding = joints->sliding[j] = sign[j] * g->stress[4][j] > joints->strength[j] ? 1 : 0;
        next[j] = sliding > 0 ? last : high[j];
        unsettled += sliding;
    }
    /* The stress rises with the strain, from none at none. So Newton's method can be kept within a bracket. */
    for (int tries = 0; unsettled > 0 && tries < 60; tries++) {
        unsettled = 0;
#pragma omp simd reduction(+ : unsettled)
        for (int j = 0; j < LANES; j++) {
            size[j] = next[j], g->shear[j] = sign[j] * size[j];
            double slope = find_stresses(g, j), over = sign[j] * g->stress[4][j] - joints->strength[j];
            double excess = joints->sliding[j] > 0 ? over : 0, newton = size[j] - excess / (slope + 1e-300);
            double below = excess > 0 ? low[j] : size[j], above = excess > 0 ? size[j] : high[j];
            double within = (below < newton) & (newton < above) ? newton : (below + above) / 2;
            double open = fabs(excess) > 1e-11 * g->modulus[j] ? 1 : 0;
            low[j] = below, high[j] = above, next[j] = open > 0 ? within : size[j];
            unsettled += open;
        }
    }
#pragma omp simd
    for (int j = 0; j < LANES; j++) {
        double start = joints->start[j], slip = g->strain[4][j] - g->shear[j];
        joints->trial_slip[j] = joints->sliding[j] > 0 ? slip : start;
    }
}

/* Sets the strengths for the next pass, once the caps are lowered. */
INLINED void soften_joints(const Group *restrict g, const History *restrict h, Joints *restrict joints)
{
#pragma omp simd
    for (int j = 0; j < LANES; j++) {
        const Damage *d = h->damage;
        double slip = joints->slip[j] = joints->trial_slip[j], softening_slip = joints->softening_slip[j];
        double whole = (d[0].intact[1][j] + d[1].intact[1][j] + d[2].intact[1][j] + d[3].intact[1][j]) / 4;
        whole = lesser(whole, 1 - joints->travel[j] - fabs(slip - joints->start[j]) * h->height[j] / softening_slip);
        joints->bond[j] = greater(lesser(joints->bond[j], whole), 0);
        joints->pressure[j] += RELAX * (greater(-g->stress[2][j] - g->stress[3][j], 0) - joints->pressure[j]);
        double strength = joints->bond[j] * joints->cohesion[j];
        strength += joints->friction[j] * (joints->pressure[j] + joints->clamping[j]);
        /* A smeared joint could also slip along an upright plane, which the units of a real wall cross. */
        double upright = joints->upright[j], across = lesser(slip > 0 ? upright : -upright, fabs(slip)) * h->width[j];
        strength += h->solid.strength[1][j] * greater(across / softening_slip - 1, 0);
        joints->strength[j] = softening_slip < INFINITY ? strength : INFINITY;
    }
}

static inline void commit_joints(const History *h, Joints *joints)
{
    for (int j = 0; j < LANES; j++) {
        joints->travel[j] += fabs(joints->slip[j] - joints->start[j]) * h->height[j] / joints->softening_slip[j];
        joints->start[j] = joints->slip[j];
    }
}
