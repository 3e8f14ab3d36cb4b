/* The layers of masonry or concrete in a fibre section. A vector holds four layers of one section, or one layer of
   each of four sections. */

#pragma once

#include "../state.h"

/* Strains and stresses are magnitudes. */
typedef struct {
    double strength, peak, per_peak, modulus;
    double residual_strain, fall;           /* fall: the stress lost per strain past the peak */
    double cracking_strain, tension_fall;
} KentPark;

typedef struct { double stress, modulus; } Stress;

/* A layer's greatest shortening, and the slope and the zero of its unloading line. */
typedef struct { double worst, unloading, plastic; } Crushing;

/* Without `past_peak`, the shortening is known to be below the peak. */
INLINED Stress envelope_of(KentPark m, double shortening, int past_peak)
{
    double rising = past_peak ? lesser_of(shortening * m.per_peak, 1) : shortening * m.per_peak;
    Stress found = {m.strength * rising * (2 - rising), m.modulus * (1 - rising)};
    if (past_peak) {
        found.stress -= m.fall * greater_of(lesser_of(shortening, m.residual_strain) - m.peak, 0);
        found.modulus = shortening < m.peak ? found.modulus : shortening < m.residual_strain ? -m.fall : 0;
    }
    return found;
}

INLINED Stress compressed(KentPark m, double shortening, Crushing past, int past_peak)
{
    Stress loading = envelope_of(m, shortening, past_peak);
    double unloaded = greater_of(past.unloading * (shortening - past.plastic), 0);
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
    double reached = greater_of(shortening, past[0]), stress = envelope_of(m, reached, 1).stress;
    double ratio = lesser_of(reached, m.residual_strain) * m.per_peak;
    double set = m.peak * (ratio < 2 ? ratio * (0.145 * ratio + 0.13) : 0.707 * (ratio - 2) + 0.834);
    double run = greater_of(reached - set, stress * (1 / m.modulus));
    past[0] = reached, past[apart] = stress / greater_of(run, 1e-100), past[2 * apart] = reached - run;
}

/* `longest` is the greatest extension. A crack closes towards the origin. */
INLINED Stress stretched(KentPark m, double strain, double longest)
{
    double before = greater_of(longest, m.cracking_strain), reached = greater_of(strain, before);
    double envelope = m.modulus * m.cracking_strain - m.tension_fall * (reached - m.cracking_strain);
    double secant = greater_of(envelope, 0) / greater_of(reached, 1e-100), falling = envelope > 0 ? -m.tension_fall : 0;
    double modulus = strain > before ? falling : secant;
    Stress found = {secant * greater_of(strain, 0), strain > 0 ? modulus : 0};
    return found;
}

/* The sums of stress times 1 and y, and of modulus times 1, y and y^2. */
INLINED void add_layer(Lanes sums[5], int l, Stress found, double y)
{
    sums[0][l] += found.stress, sums[1][l] += found.stress * y;
    sums[2][l] += found.modulus, sums[3][l] += found.modulus * y, sums[4][l] += found.modulus * (y * y);
}

/* One section, under the strain middle + slope * y. Layers that pad its last vector have no area. `history` is arrays
   that are `apart` from each other: the three of Crushing. */

INLINED void add_weighted(Lanes sums[5], int l, Stress found, double y, double area)
{
    found.stress *= area, found.modulus *= area;
    add_layer(sums, l, found, y);
}

VECTORISED static void compress_layers(const KentPark *material, double middle, double slope, const double *y,
                                       const double *area, const double *history, int apart, int count, double *totals)
{
    const KentPark m = *material;
    Lanes sums[5];
    EACH(k, 5) EACH_LANE sums[k][l] = 0;
    for (int i = 0; i < count; i += WIDTH) EACH_LANE {
        const double *at = history + i + l;
        add_weighted(sums, l, compressed(m, -middle - slope * y[i + l], (Crushing) {at[0], at[apart], at[2 * apart]}, 1),
                     y[i + l], area[i + l]);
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
    Lanes sums[5];
    EACH(k, 5) EACH_LANE sums[k][l] = 0;
    for (int i = 0; i < count; i += WIDTH) EACH_LANE
        add_weighted(sums, l, stretched(m, middle + slope * y[i + l], longest[i + l]), y[i + l], area[i + l]);
    EACH(k, 5) totals[k] += total_of(sums[k]);
}

/* One part of each of four sections. shortcuts.pxd has the fields. */

typedef struct {
    Lanes material[8], centre, half_depth, area;
    double *crushing, *longest;
    int count, cracks, unused[2];
} Stack;

INLINED KentPark material_of(const Stack *s, int l)
{
    const Lanes *v = s->material;
    return (KentPark) {v[0][l], v[1][l], v[2][l], v[3][l], v[4][l], v[5][l], v[6][l], v[7][l]};
}

/* The strain at y half depths from the centre is middle + rise * y. */
typedef struct {
    Lanes middle, rise;
    int first, end, past_peak;      /* the layers that are compressed in any lane, and whether any is past its peak */
} Profile;

INLINED void find_profile(const Stack *s, const Deformations *e, Profile *p)
{
    const double count = s->count;
    Lanes first, end, past;
    EACH_LANE {
        double middle = p->middle[l] = e->strain[l] - e->curvature[l] * s->centre[l];
        double rise = p->rise[l] = -e->curvature[l] * s->half_depth[l];
        double crossing = lesser_of(greater_of((1 - middle / rise) * count / 2, 0), count);
        double from = rise < 0 ? crossing : 0, to = rise > 0 ? crossing : count, any = s->area[l] ? to - from : 0;
        first[l] = any > 0 ? from : count, end[l] = any > 0 ? to : 0;
        past[l] = fabs(rise) - middle - s->material[1][l];
    }
    p->first = (int) lesser_of(lesser_of(first[0], first[1]), lesser_of(first[2], first[3]));
    p->end = (int) lesser_of(greatest(end) + 0.6, count);
    p->past_peak = !(greatest(past) < 0);
}

INLINED double height_of(int layer, double per_count) { return (2 * layer + 1) * per_count - 1; }

INLINED void compress_stack(const Stack *s, const Profile *p, int past_peak, Lanes sums[5])
{
    const double per_count = 1.0 / s->count;
    for (int i = p->first; i < p->end; i++) {
        const double y = height_of(i, per_count), *past = s->crushing + 3 * WIDTH * i;
        EACH_LANE add_layer(sums, l, compressed(material_of(s, l), -p->middle[l] - p->rise[l] * y,
                                                (Crushing) {past[l], past[WIDTH + l], past[2 * WIDTH + l]}, past_peak), y);
    }
}

VECTORISED static void add_stacks(const Stack *stacks, int count, const Deformations *e, Responses *out)
{
    for (const Stack *s = stacks; s < stacks + count; s++) {
        const double per_count = 1.0 / s->count;
        Lanes sums[5];
        Profile p;
        find_profile(s, e, &p);
        EACH(k, 5) EACH_LANE sums[k][l] = 0;
        if (p.past_peak) compress_stack(s, &p, 1, sums);
        else compress_stack(s, &p, 0, sums);
        for (int i = 0; i < (s->cracks ? s->count : 0); i++) {
            const double y = height_of(i, per_count), *longest = s->longest + WIDTH * i;
            EACH_LANE add_layer(sums, l, stretched(material_of(s, l), p.middle[l] + p.rise[l] * y, longest[l]), y);
        }
        EACH_LANE {
            double at = s->centre[l], area = s->area[l], arm = area * s->half_depth[l];
            double force = area * sums[0][l], k0 = area * sums[2][l], k1 = arm * sums[3][l];
            out->force[0][l] += force, out->force[1][l] -= arm * sums[1][l] + at * force;
            out->tangent[0][l] += k0, out->tangent[1][l] -= k1 + at * k0, out->tangent[2][l] -= k1 + at * k0;
            out->tangent[3][l] += arm * s->half_depth[l] * sums[4][l] + at * (2 * k1 + at * k0);
        }
    }
}

VECTORISED static void settle_stacks(Stack *stacks, int count, const Deformations *e)
{
    for (Stack *s = stacks; s < stacks + count; s++) {
        const double per_count = 1.0 / s->count;
        const Stack own = *s;
        Profile p;
        find_profile(s, e, &p);
        for (int i = p.first; i < p.end; i++) {
            const double y = height_of(i, per_count);
            EACH_LANE settle(material_of(&own, l), -p.middle[l] - p.rise[l] * y, own.crushing + 3 * WIDTH * i + l, WIDTH);
        }
        for (int i = 0; i < (s->cracks ? s->count : 0); i++) {
            double y = height_of(i, per_count), *longest = s->longest + WIDTH * i;
            EACH_LANE longest[l] = greater_of(longest[l], p.middle[l] + p.rise[l] * y);
        }
    }
}
