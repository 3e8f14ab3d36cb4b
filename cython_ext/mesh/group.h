/* LANES elements, side by side. Those that pad the last group have no volume.

   An element is a four-node rectangle with 2 x 2 points and its shear strain taken at the centre. It is exact in pure
   bending. Its nodes go anticlockwise from the lower left. It has five strains: in x at its lower and upper points, in
   y at its left and right points, and shear. Its five stresses do work with those, per unit of volume. */

#pragma once

#include "../materials/rotating_crack.h"

/* Bed joints that slide, in series with the shear strain. The first four are scam.materials.plane_stress.BedJoint. */
typedef struct {
    Lanes cohesion, friction;
    Lanes softening_slip;   /* over which the cohesion is lost; infinite in a lane that has no joint */
    Lanes clamping;         /* the stress with which bars press it shut once it slides */
    Lanes strength;         /* frozen for the pass; infinite in a lane that has no joint */
    Lanes start;            /* the committed slip, as a shear strain */
    Lanes trial_slip;
    Lanes sliding;          /* 1 if it slides in the last state, and otherwise 0 */
    Lanes upright;          /* dv/dx of the last state: the shear strain across the courses */
    Lanes slip;             /* at the end of the last pass */
    Lanes travel;           /* the sum of the committed slips, over the softening slip */
    Lanes pressure;         /* the compression that gives it its friction */
    Lanes bond;             /* the share of the cohesion that is left */
} Joints;

/* What is read only between passes. It is kept apart, so that the iterations do not drag it through the cache. */
typedef struct {
    Solid solid;
    Lanes width, height;
    Damage damage[4];
    Lanes around[3];        /* the mean strain of the wall around it */
    Lanes balanced[5];      /* the stresses in equilibrium, before the last softening */
} History;

typedef struct {
    int equations[4][LANES];        /* of each node in x. Its equation in y is the next, even if it is held. */
    Lanes per_width, per_height, volume, modulus;
    Caps caps[4];           /* point i is at the x strain i / 2 and the y strain i % 2 */
    Lanes strain[5], stress[5];     /* of the last state */
    Lanes shear;            /* the part of the shear strain that is not slip */
    History *history;
    Joints *joints;         /* NULL if no lane has any */
    char to_cache_line[64 - 2 * sizeof(void *)];
} Group;

INLINED Response respond_at(const Group *g, int j, int point)
{
    return respond(g->caps + point, j, g->strain[point / 2][j], g->strain[2 + point % 2][j], g->shear[j]);
}

/* Sets the stresses from the strains. Returns the slope of the shear stress. */
INLINED double find_stresses(Group *g, int j)
{
    Response a = respond_at(g, j, 0), b = respond_at(g, j, 1), c = respond_at(g, j, 2), d = respond_at(g, j, 3);
    g->stress[0][j] = (a.x + b.x) / 4, g->stress[1][j] = (c.x + d.x) / 4;
    g->stress[2][j] = (a.y + c.y) / 4, g->stress[3][j] = (b.y + d.y) / 4;
    g->stress[4][j] = (a.shear + b.shear + c.shear + d.shear) / 4;
    return (a.ss + b.ss + c.ss + d.ss) / 4;
}
