/* The law of a layer of masonry or concrete, and its loops over the layers of one section. */

#pragma once

#include "../../fours.h"

/* Strains and stresses are magnitudes. */
typedef struct {
    double strength, peak, per_peak, modulus;   /* the modulus is twice the strength over the peak strain */
    double residual_strain, fall;           /* fall: the stress lost per strain past the peak */
    double cracking_strain, tension_fall;
} KentPark;

typedef struct { double stress, modulus; } Stress;

/* A layer's greatest shortening, and the slope and the zero of its unloading line. */
typedef struct { double worst, unloading, plastic; } Crushing;

/* Without `past_peak`, the shortening is known to be below the peak. */
INLINED Stress envelope_of(KentPark m, double shortening, int past_peak)
{
    double rising = past_peak ? lesser(shortening * m.per_peak, 1) : shortening * m.per_peak;
    Stress found = {m.strength * rising * (2 - rising), m.modulus * (1 - rising)};
    if (past_peak) {
        found.stress -= m.fall * greater(lesser(shortening, m.residual_strain) - m.peak, 0);
        found.modulus = shortening < m.peak ? found.modulus : shortening < m.residual_strain ? -m.fall : 0;
    }
    return found;
}

INLINED Stress compressed(KentPark m, double shortening, Crushing past, int past_peak)
{
    Stress loading = envelope_of(m, shortening, past_peak);
    double unloaded = greater(past.unloading * (shortening - past.plastic), 0);
    double back = unloaded > 0 ? past.unloading : 0;
    Stress found = {
        -(shortening >= past.worst ? loading.stress : unloaded), shortening >= past.worst ? loading.modulus : back
    };
    return found;
}

/* A layer unloads straight to the plastic strain of Karsan and Jirsa (1969), but no more steeply than the initial
   modulus. The three numbers of its Crushing are `apart` from each other. */
INLINED void settle(KentPark m, double shortening, double *past, int apart)
{
    double reached = greater(shortening, past[0]), stress = envelope_of(m, reached, 1).stress;
    double ratio = lesser(reached, m.residual_strain) * m.per_peak;
    double set = m.peak * (ratio < 2 ? ratio * (0.145 * ratio + 0.13) : 0.707 * (ratio - 2) + 0.834);
    double run = greater(reached - set, stress * (1 / m.modulus));
    past[0] = reached, past[apart] = stress / greater(run, 1e-100), past[2 * apart] = reached - run;
}

/* `longest` is the greatest extension. A crack closes towards the origin. */
INLINED Stress stretched(KentPark m, double strain, double longest)
{
    double before = greater(longest, m.cracking_strain), reached = greater(strain, before);
    double envelope = m.modulus * m.cracking_strain - m.tension_fall * (reached - m.cracking_strain);
    double secant = greater(envelope, 0) / greater(reached, 1e-100), falling = envelope > 0 ? -m.tension_fall : 0;
    double modulus = strain > before ? falling : secant;
    Stress found = {secant * greater(strain, 0), strain > 0 ? modulus : 0};
    return found;
}

/* The sums of stress times 1 and y, and of modulus times 1, y and y^2. */
INLINED void add_layer(Four sums[5], int l, Stress found, double y)
{
    sums[0][l] += found.stress, sums[1][l] += found.stress * y;
    sums[2][l] += found.modulus, sums[3][l] += found.modulus * y, sums[4][l] += found.modulus * (y * y);
}

/* One section, under the strain middle + slope * y. Layers that pad its last vector have no area. `history` is arrays
   that are `apart` from each other: the three of Crushing. */

INLINED void add_weighted(Four sums[5], int l, Stress found, double y, double area)
{
    found.stress *= area, found.modulus *= area;
    add_layer(sums, l, found, y);
}

VECTORISED static void compress_layers(const KentPark *material, double middle, double slope, const double *y,
                                       const double *area, const double *history, int apart, int count, double *totals)
{
    const KentPark m = *material;
    Four sums[5];
    EACH(k, 5) EACH_LANE sums[k][l] = 0;
    for (int i = 0; i < count; i += WIDTH) EACH_LANE {
        const double *at = history + i + l;
        Crushing past = {at[0], at[apart], at[2 * apart]};
        add_weighted(sums, l, compressed(m, -middle - slope * y[i + l], past, 1), y[i + l], area[i + l]);
    }
    EACH(k, 5) totals[k] += total_of(sums[k]);
}

VECTORISED static void settle_layers(const KentPark *material, double middle, double slope, const double *y,
                                     double *history, int apart, int count)
{
    const KentPark m = *material;
    for (int i = 0; i < count; i += WIDTH) EACH_LANE settle(m, -middle - slope * y[i + l], history + i + l, apart);
}

VECTORISED static void stretch_layers(const KentPark *material, double middle, double slope, const double *y,
                                      const double *area, const double *longest, int count, double *totals)
{
    const KentPark m = *material;
    Four sums[5];
    EACH(k, 5) EACH_LANE sums[k][l] = 0;
    for (int i = 0; i < count; i += WIDTH) EACH_LANE
        add_weighted(sums, l, stretched(m, middle + slope * y[i + l], longest[i + l]), y[i + l], area[i + l]);
    EACH(k, 5) totals[k] += total_of(sums[k]);
}
