/* The layers of one part in each of four sections. shortcuts.pxd has the fields. */

#include "../state.h"
#include "layers.h"

/* Up to this share of the peak strain, a layer unloads at its initial modulus. Its greatest shortening is then all the
   history that it needs. */
#define UNCRUSHED 0.36

typedef struct {
    Four material[8], centre, half_depth, area;
    double *crushing, *longest;
    int count, cracks, is_crushed, unused;
} Stack;

INLINED KentPark material_of(const Stack *s, int l)
{
    const Four *v = s->material;
    return (KentPark) {v[0][l], v[1][l], v[2][l], v[3][l], v[4][l], v[5][l], v[6][l], v[7][l]};
}

/* The strain at y half depths from the centre is middle + rise * y. */
typedef struct {
    Four middle, rise;
    int first, end;     /* the layers that are compressed in any lane */
    double most;        /* the greatest shortening in any lane, over the peak strain */
} Profile;

INLINED void find_profile(const Stack *s, const Deformations *e, Profile *p)
{
    const double count = s->count;
    Four first, end, most;
    EACH_LANE {
        double middle = p->middle[l] = e->strain[l] - e->curvature[l] * s->centre[l];
        double rise = p->rise[l] = -e->curvature[l] * s->half_depth[l];
        double crossing = lesser(greater((1 - middle / rise) * count / 2, 0), count);
        double from = rise < 0 ? crossing : 0, to = rise > 0 ? crossing : count, any = s->area[l] ? to - from : 0;
        first[l] = any > 0 ? from : count, end[l] = any > 0 ? to : 0;
        most[l] = s->area[l] ? (fabs(rise) - middle) * s->material[2][l] : 0;
    }
    p->first = (int) lesser(lesser(first[0], first[1]), lesser(first[2], first[3]));
    p->end = (int) lesser(greatest(end) + 0.6, count);
    p->most = greatest(most);
}

INLINED double height_of(int layer, double per_count) { return (2 * layer + 1) * per_count - 1; }

INLINED void compress_stack(const Stack *s, const Profile *p, int past_peak, Four sums[5])
{
    const double per_count = 1.0 / s->count;
    for (int i = p->first; i < p->end; i++) {
        const double y = height_of(i, per_count), *past = s->crushing + 3 * WIDTH * i;
        EACH_LANE {
            Crushing own = {past[l], past[WIDTH + l], past[2 * WIDTH + l]};
            add_layer(sums, l, compressed(material_of(s, l), -p->middle[l] - p->rise[l] * y, own, past_peak), y);
        }
    }
}

/* The same for layers that have never passed UNCRUSHED, and are below the peak now. With r for the shortening over the
   peak strain, the stress is the strength times 2 r - max(r, worst)^2. Signs take the place of branches, and
   running sums of sums give the moments. */
INLINED void compress_uncrushed(const Stack *s, const Profile *p, Four sums[5])
{
    const double step = 2.0 / s->count, beyond = height_of(p->end, step / 2), first = height_of(p->first, step / 2);
    Four ratio, change, running[5];
    EACH_LANE {
        /* Adding zero clears the sign of a zero, so that a layer with no strain counts as closed. */
        ratio[l] = (-p->middle[l] - p->rise[l] * first) * s->material[2][l] + 0.0;
        change[l] = -p->rise[l] * step * s->material[2][l];
    }
    EACH(k, 5) EACH_LANE running[k][l] = 0;
    const double *end = s->crushing + 3 * WIDTH * p->end;
    for (const double *worst = s->crushing + 3 * WIDTH * p->first; worst < end; worst += 3 * WIDTH)
        EACH_LANE {
            double r = ratio[l], before = worst[l], reached = greater(r, before), stress = (r + r) - reached * reached;
            double modulus = 0.5 - (0.25 + copysign(0.25, r - before)) * r, closed = 1 + copysign(1, stress);
            running[0][l] += stress * closed, running[1][l] += running[0][l];
            running[2][l] += modulus * closed, running[3][l] += running[2][l], running[4][l] += running[3][l];
            ratio[l] += change[l];
        }
    /* A layer that is n below `beyond` is in the second sums n times, and in the third n (n + 1) / 2 times. */
    EACH_LANE {
        double strength = s->material[0][l] / 2, modulus = s->material[3][l], once = step * running[3][l];
        double twice = step * step * (2 * running[4][l] - running[3][l]);
        sums[0][l] = -strength * running[0][l];
        sums[1][l] = -strength * (beyond * running[0][l] - step * running[1][l]);
        sums[2][l] = modulus * running[2][l], sums[3][l] = modulus * (beyond * running[2][l] - once);
        sums[4][l] = modulus * (beyond * (beyond * running[2][l] - 2 * once) + twice);
    }
}

/* Until now it kept only the greatest shortenings, over the peak strain. */
INLINED void start_crushing(Stack *s)
{
    const Stack own = *s;
    for (double *past = own.crushing; past < own.crushing + 3 * WIDTH * own.count; past += 3 * WIDTH) EACH_LANE {
        past[l] *= own.material[1][l];
        settle(material_of(&own, l), 0, past + l, WIDTH);
    }
    s->is_crushed = 1;
}

VECTORISED static void add_stacks(Stack *stacks, int count, const Deformations *e, Responses *out)
{
    for (Stack *s = stacks; s < stacks + count; s++) {
        const double per_count = 1.0 / s->count;
        Four sums[5];
        Profile p;
        find_profile(s, e, &p);
        if (p.most >= 1 && !s->is_crushed) start_crushing(s);
        EACH(k, 5) EACH_LANE sums[k][l] = 0;
        if (!s->is_crushed) compress_uncrushed(s, &p, sums);
        else if (p.most < 1) compress_stack(s, &p, 0, sums);
        else compress_stack(s, &p, 1, sums);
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
        Profile p;
        find_profile(s, e, &p);
        if (p.most > UNCRUSHED && !s->is_crushed) start_crushing(s);
        if (s->is_crushed) {
            const Stack own = *s;
            for (int i = p.first; i < p.end; i++) {
                double y = height_of(i, per_count), *past = own.crushing + 3 * WIDTH * i;
                EACH_LANE settle(material_of(&own, l), -p.middle[l] - p.rise[l] * y, past + l, WIDTH);
            }
        }
        for (int i = p.first; i < (s->is_crushed ? 0 : p.end); i++) {
            double y = height_of(i, per_count), *worst = s->crushing + 3 * WIDTH * i;
            EACH_LANE worst[l] = greater(worst[l], (-p.middle[l] - p.rise[l] * y) * s->material[2][l]);
        }
        for (int i = 0; i < (s->cracks ? s->count : 0); i++) {
            double y = height_of(i, per_count), *longest = s->longest + WIDTH * i;
            EACH_LANE longest[l] = greater(longest[l], p.middle[l] + p.rise[l] * y);
        }
    }
}
