/* The response of four sections at once, while each stays on one branch of its law. shortcuts.pxd has the fields. */

#pragma once

#include "../state.h"

/* Bars and aggregate interlock carry shear across an open crack, so c never counts as less than this share. */
#define MIN_DEPTH 0.1
/* At strains below about that of cracking, the neutral axis is set by rounding and says nothing of damage. */
#define MIN_STRAIN 1e-4

typedef struct {
    Four stiffness[3], locked_moment, by_strain[2], by_curvature[2], low[2], high[2];
    Four shear, cracked_shear, bottom, top, lost_depth, trial_lost_depth;
} Linear;

typedef struct { Four start, end, x, a, b, c, area, moment; } Edge;

typedef struct {
    Four centre, half_depth, width;
    Edge edges[2];
} Strip;

typedef struct { double lost_depth, shear, slope[2]; } CrackedShear;

/* 1 / (G c t), with c the least depth of the neutral axis so far: a crack does not heal. `lost_depth` is depth / c - 1,
   and `uncracked` the flexibility without it. */
INLINED CrackedShear cracked_shear_of(double strain, double curvature, double bottom, double top, double factor,
                                      double uncracked, double lost_depth)
{
    double open_edge = curvature > 0 ? bottom : top, closed_edge = curvature > 0 ? top : bottom;
    double opening = greater(strain - curvature * open_edge, 0), closing = curvature * closed_edge - strain;
    double per_closing = 1 / greater(closing, MIN_STRAIN), ratio = factor * opening * per_closing;
    double moving = closing > MIN_STRAIN ? ratio : 0, lost = lesser(greater(ratio, lost_depth), 1 / MIN_DEPTH - 1);
    double rate = (lost == ratio) & (ratio > 0) ? uncracked * per_closing : 0;
    CrackedShear found = {
        lost, uncracked * (1 + lost), {rate * (factor + moving), -rate * (factor * open_edge + moving * closed_edge)}
    };
    return found;
}

INLINED int bits_of(const Four missed)
{
    return (int) ((missed[0] + 2 * missed[1]) + (4 * missed[2] + 8 * missed[3]));
}

/* Sets `out`, with no force or stiffness in the lanes that are out of their range. Returns a bit for each of those. */
VECTORISED static int respond_linearly(Linear *s, const Deformations *e, int cracks, Responses *out)
{
    Four missed;
    EACH_LANE {
        double strain = e->strain[l], curvature = e->curvature[l], room = 1;
        EACH(j, 2) {
            double at = s->by_strain[j][l] * strain + s->by_curvature[j][l] * curvature;
            room = lesser(room, lesser(at - s->low[j][l], s->high[j][l] - at));
        }
        double kept = room > 0 ? 1 : 0;
        double k0 = kept * s->stiffness[0][l], k1 = kept * s->stiffness[1][l], k2 = kept * s->stiffness[2][l];
        missed[l] = 1 - kept;
        out->force[0][l] = k0 * strain + k1 * curvature;
        out->force[1][l] = k1 * strain + k2 * curvature + kept * s->locked_moment[l];
        out->tangent[0][l] = k0, out->tangent[1][l] = out->tangent[2][l] = k1, out->tangent[3][l] = k2;
        out->shear[l] = s->shear[l];
        out->shear_slope[0][l] = out->shear_slope[1][l] = out->fatigue[l] = 0;
    }
    if (cracks) EACH_LANE {
        CrackedShear found = cracked_shear_of(e->strain[l], e->curvature[l], s->bottom[l], s->top[l],
                                              s->cracked_shear[l], s->shear[l], s->lost_depth[l]);
        s->trial_lost_depth[l] = found.lost_depth, out->shear[l] = found.shear;
        out->shear_slope[0][l] = found.slope[0], out->shear_slope[1][l] = found.slope[1];
    }
    return bits_of(missed);
}

typedef struct { double stress, area, moment, room; } AtEdge;

INLINED AtEdge at_edge(const Edge *s, double strain, int l)
{
    double t = strain - s->x[l], a = s->a[l], b = s->b[l] * t, c = s->c[l] * t * t;
    double added = t * (a + b * 0.5 + c * (1.0 / 3));
    AtEdge found = {
        a + b + c, s->area[l] + added, s->moment[l] + s->x[l] * added + t * t * (a * 0.5 + b * (1.0 / 3) + c * 0.25),
        lesser(strain - s->start[l], s->end[l] - strain)
    };
    return found;
}

/* Adds the parts as `look_up` in tabulated.pyx does, except in the lanes where an edge has left its segment. Returns a
   bit for each of those. */
VECTORISED static int add_strips(const Strip *strips, int count, const Deformations *e, Responses *out)
{
    Four sums[5], missed;
    EACH(k, 5) EACH_LANE sums[k][l] = 0;
    EACH_LANE missed[l] = 0;
    for (const Strip *s = strips; s < strips + count; s++) EACH_LANE {
        const Edge *edge = s->edges;
        double at = s->centre[l], half = s->half_depth[l], width = s->width[l];
        double slope = -e->curvature[l], middle = e->strain[l] + slope * at, rise = slope * half, run = 1 / slope;
        AtEdge low = at_edge(edge, middle - rise, l), high = at_edge(edge + 1, middle + rise, l);
        double force = (high.area - low.area) * run, moment = ((high.moment - low.moment) * run - middle * force) * run;
        double k0 = (high.stress - low.stress) * run, k1 = (half * (high.stress + low.stress) - force) * run;
        double k2 = half * half * k0 - 2 * moment * run;

        /* Both edges on one segment. Otherwise the differences above must not cancel. */
        double t = middle - edge->x[l], c = edge->c[l], modulus = edge->b[l] + 2 * c * t;
        double stress = edge->a[l] + (edge->b[l] + c * t) * t, inertia = half * half * half * (2.0 / 3);
        double apart = edge[0].start[l] == edge[1].start[l] ? 0 : 1, spare = fabs(rise) - 0.02 * fabs(middle);
        force = apart ? force : 2 * half * stress + c * slope * slope * inertia;
        moment = apart ? moment : modulus * slope * inertia;
        k0 = apart ? k0 : 2 * half * modulus, k1 = apart ? k1 : 2 * c * slope * inertia;
        k2 = apart ? k2 : modulus * inertia;
        double room = lesser(lesser(low.room, high.room), apart ? spare : 1);
        missed[l] += room > 0 ? 0 : 1;

        sums[0][l] += width * force, sums[1][l] -= width * (moment + at * force);
        sums[2][l] += width * k0, sums[3][l] -= width * (k1 + at * k0);
        sums[4][l] += width * (k2 + at * (2 * k1 + at * k0));
    }
    EACH(k, 5) EACH_LANE {
        double sum = sums[k][l];
        sums[k][l] = missed[l] ? 0 : sum;
    }
    EACH_LANE {
        out->force[0][l] += sums[0][l], out->force[1][l] += sums[1][l], out->tangent[0][l] += sums[2][l];
        out->tangent[1][l] += sums[3][l], out->tangent[2][l] += sums[3][l], out->tangent[3][l] += sums[4][l];
        missed[l] = lesser(missed[l], 1);
    }
    return bits_of(missed);
}
