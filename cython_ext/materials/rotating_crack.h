/* Masonry or concrete in plane stress: a rotating crack with no Poisson effect.

   Each principal stress follows from its own principal strain, along a parabola up to a cap, and level beyond it.
   While the caps are frozen, that law is monotone and its energy is convex. `soften` then lowers the caps.
   Strain is (x, y, engineering shear). Pairs hold compression at 0 and tension at 1.
   Each function works on the lane j, and has no branch, so that a loop over the lanes is vectorised. */

#pragma once

#include <math.h>

#include "../simd.h"

/* From scam.materials.plane_stress.Solid. All are magnitudes. */
typedef struct {
    Lanes strength[2];
    Lanes peak[2];          /* the strain at which the strength is reached */
    Lanes opening[2];       /* the crushing, or the crack's width, over which the strength falls to nothing */
    Lanes residual[2];      /* the share of the strength that crushing, or cracking, leaves */
} Solid;

/* Negative in compression. */
typedef struct {
    Lanes stress[2];
    Lanes per_strain[2];    /* 1 / the strain at which the cap is reached */
} Caps;

typedef struct {
    Lanes intact[2];        /* the share of the strength that crushing, or cracking, has left */
    Lanes beta;             /* the share of the compressive strength that cracks along it have left */
} Damage;

typedef struct {
    double major, minor;
    double cos, sin;        /* of twice the angle from x to the major */
} Principal;

typedef struct {
    double stress, slope;
} Uniaxial;

/* Three stresses and their tangent. The compiler drops whatever a caller does not read. */
typedef struct {
    double x, y, shear;
    double xx, yy, ss, xy, xs, ys;
} Response;

INLINED void start_caps(const Solid *solid, Caps *caps, Damage *damage, int j)
{
    damage->beta[j] = 1;
    for (int side = 0; side < 2; side++) {
        caps->stress[side][j] = (2 * side - 1) * solid->strength[side][j], damage->intact[side][j] = 1;
        caps->per_strain[side][j] = (2 * side - 1) / solid->peak[side][j];
    }
}

INLINED Principal principal(double x, double y, double shear)
{
    double mean = (x + y) / 2, apart = x - y + 1e-150;
    double diameter = sqrt(apart * apart + shear * shear), per_diameter = 1 / diameter;
    return (Principal) {mean + diameter / 2, mean - diameter / 2, apart * per_diameter, shear * per_diameter};
}

INLINED Uniaxial capped(const Caps *caps, int j, double strain)
{
    double crushing = caps->stress[0][j], cracking = caps->stress[1][j], cap = strain > 0 ? cracking : crushing;
    double per_crushing = caps->per_strain[0][j], per_cracking = caps->per_strain[1][j];
    double per_strain = strain > 0 ? per_cracking : per_crushing;
    double left = greater(1 - strain * per_strain, 0);
    return (Uniaxial) {cap * (1 - left * left), 2 * cap * per_strain * left};
}

INLINED Response respond(const Caps *caps, int j, double x, double y, double shear)
{
    Principal p = principal(x, y, shear);
    Uniaxial major = capped(caps, j, p.major), minor = capped(caps, j, p.minor);
    double mean = (major.stress + minor.stress) / 2, radius = (major.stress - minor.stress) / 2;
    double c2 = (1 + p.cos) / 2, s2 = (1 - p.cos) / 2, cs = p.sin / 2, spread = p.major - p.minor;
    double first = major.slope, second = minor.slope;
    double secant = radius / greater(spread, 1e-12), turning = spread > 1e-12 ? secant : (first + second) / 4;
    return (Response) {
        .x = mean + radius * p.cos,
        .y = mean - radius * p.cos,
        .shear = radius * p.sin,
        .xx = first * c2 * c2 + second * s2 * s2 + turning * p.sin * p.sin,
        .yy = first * s2 * s2 + second * c2 * c2 + turning * p.sin * p.sin,
        .ss = (first + second) * cs * cs + turning * p.cos * p.cos,
        .xy = (first + second) * cs * cs - turning * p.sin * p.sin,
        .xs = (first * c2 - second * s2) * cs - turning * p.sin * p.cos,
        .ys = (first * s2 - second * c2) * cs + turning * p.sin * p.cos,
    };
}

/* `per_band` is 1 / the element's length along this strain: the crack band (Bazant and Oh, 1983). */
INLINED void soften_side(const Solid *solid, Caps *caps, Damage *damage, int j, int side, double strain,
                         double per_band)
{
    double strength = solid->strength[side][j], per_strain = caps->per_strain[side][j];
    double intact = damage->intact[side][j], beyond = fabs(strain) - solid->peak[side][j], per_reached = 1 / strain;
    double left = lesser(intact, greater(1 - beyond / (solid->opening[side][j] * per_band), 0));
    intact = strain * per_strain > 1 ? left : intact;
    caps->per_strain[side][j] = strain * per_strain > 1 ? per_reached : per_strain;
    damage->intact[side][j] = intact;
    caps->stress[side][j] = (2 * side - 1) * strength * greater(intact, solid->residual[side][j]);
}

/* `transverse` is the mean tensile strain across the compression (Vecchio and Collins, 1986). */
INLINED void soften(const Solid *solid, Caps *caps, Damage *damage, int j, Principal p, double per_minor_band,
                    double per_major_band, double transverse)
{
    double beta = damage->beta[j] = lesser(damage->beta[j], 1 / greater(0.8 + 170 * transverse, 1));
    soften_side(solid, caps, damage, j, 0, p.minor, per_minor_band);
    soften_side(solid, caps, damage, j, 1, p.major, per_major_band);
    /* A material that never softens, such as steel, is not weakened by cracks either. */
    caps->stress[0][j] *= solid->residual[0][j] < 1 ? beta : 1;
}
