/* The flexibility element of members.pxd, for a group of four members. groups.pxd describes the interface. */

#pragma once

#include "state.h"

/* Tangents as shares of the initial stiffness. They shape the iteration, never the answer. */
#define SINGULAR 1e-8
#define GUARDED 1e-4

typedef struct {
    Four statics[2], rotation[2], axial_length, shear_length, axial, moment, shear, present, initial[2], weight;
    Four flexibility[4], sway_rate[2], correction[2];
} Slot;

typedef struct {
    Four transform[3][6], per_length, sway_flexibility, load_deformations[3], added_flexibility[3][3], joined[2];
    Four transverse[6], arms[2];
    Four whole[3], geometric[6], stiffness[3][3], force_correction[3];
    int equations[6][WIDTH], entries[6][6][WIDTH], members[WIDTH];
    int first, count, has_p_delta, unused;
} Group;

/* What statics asks of a station, less what its section gives. */
INLINED double axial_unbalance(const Slot *s, const Forces *q, double gravity, const Responses *r, int l)
{
    return q->basic[0][l] * s->present[l] + gravity * s->axial[l] - r->force[0][l];
}

INLINED double moment_unbalance(const Slot *s, const Forces *q, double gravity, const Responses *r, int l)
{
    double from_faces = q->basic[1][l] * s->statics[0][l] + q->basic[2][l] * s->statics[1][l];
    return from_faces + gravity * s->moment[l] - r->force[1][l];
}

INLINED double shear_force(const Group *g, const Forces *q, int l)
{
    return (q->basic[2][l] - q->basic[1][l]) * g->per_length[l];
}

INLINED void gather(const Group *g, const double *u, Four moved[6], Four basic[3])
{
    EACH(i, 6) EACH(l, WIDTH) moved[i][l] = u[g->equations[i][l]];
    EACH(k, 3) EACH_LANE {
        double sum = 0;
        EACH(i, 6) sum += g->transform[k][i][l] * moved[i][l];
        basic[k][l] = sum;
    }
}

VECTORISED static void follow_nodes(Group *g, const double *u)
{
    Four moved[6];
    gather(g, u, moved, g->whole);
    if (g->has_p_delta) EACH_LANE {
        double chord = 0;
        EACH(i, 6) chord += g->transverse[i][l] * moved[i][l];
        chord *= g->per_length[l];
        EACH(i, 6)
            g->geometric[i][l] = g->transverse[i][l] * chord + (i % 3 == 2 ? g->arms[i / 3][l] * moved[i][l] : 0);
    }
}

/* The nodes' basic deformations less the stations'. */
INLINED void find_gap(const Group *g, const Slot *slots, const State *state, const Forces *q, Four gap[3])
{
    const double gravity = state->gravity;
    Four shear, sway;
    EACH_LANE {
        shear[l] = shear_force(g, q, l);
        sway[l] = g->sway_flexibility[l] * shear[l];
        EACH(k, 3) {
            double left = g->whole[k][l] - gravity * g->load_deformations[k][l];
            EACH(j, 3) left -= g->added_flexibility[k][j][l] * q->basic[j][l];
            gap[k][l] = left;
        }
    }
    for (int i = g->first; i < g->first + g->count; i++) {
        const Slot *s = slots + i;
        const Deformations *e = state->deformations + i;
        const Responses *r = state->responses + i;
        EACH_LANE {
            gap[0][l] -= s->axial_length[l] * e->strain[l];
            gap[1][l] -= s->rotation[0][l] * e->curvature[l];
            gap[2][l] -= s->rotation[1][l] * e->curvature[l];
            sway[l] += s->shear_length[l] * r->shear[l] * (shear[l] + gravity * s->shear[l]);
        }
    }
    EACH_LANE {
        gap[1][l] = g->joined[0][l] * (gap[1][l] + sway[l] * g->per_length[l]);
        gap[2][l] = g->joined[1][l] * (gap[2][l] - sway[l] * g->per_length[l]);
    }
}

/* Raises the eigenvalues of the scaled tangent to GUARDED. A typed table loses its dM/dN. */
INLINED void make_positive(const Slot *s, const Responses *r, Four k[4])
{
    EACH_LANE {
        double axial = s->initial[0][l], bending = s->initial[1][l], per_both = 1 / (axial * bending);
        double k0 = r->tangent[0][l], k1 = r->tangent[1][l], k3 = r->tangent[3][l];
        double a = k0 * bending * per_both, d = k3 * axial * per_both, mean = (a + d) / 2;
        double radius = sqrt((a - d) * (a - d) / 4 + k1 * k1 * per_both), high = greater(mean + radius, GUARDED);
        double shrink = (high - GUARDED) / greater(2 * radius, 1e-300), middle = (high + GUARDED) / 2;
        k[0][l] = mean - radius < GUARDED ? (middle + shrink * (a - mean)) * axial : k0;
        k[3][l] = mean - radius < GUARDED ? (middle + shrink * (d - mean)) * bending : k3;
        k[1][l] = k[2][l] = mean - radius < GUARDED ? k1 * shrink : k1;
    }
}

INLINED void invert_sections(Slot *s, const Four k[4])
{
    EACH_LANE {
        double axial = s->initial[0][l], bending = s->initial[1][l];
        double k0 = k[0][l], k3 = k[3][l], both = k[1][l] * k[2][l];
        double least = SINGULAR * (fabs(k0) * bending + fabs(k3) * axial + SINGULAR * axial * bending);
        double trace = fabs(k0 * k3 - both) <= least ? 2 * SINGULAR : 0;
        k0 += trace * axial, k3 += trace * bending;
        double per = 1 / (k0 * k3 - both);
        s->flexibility[0][l] = k3 * per, s->flexibility[1][l] = -k[1][l] * per;
        s->flexibility[2][l] = -k[2][l] * per, s->flexibility[3][l] = k0 * per;
    }
}

/* Gauss-Jordan. Cofactors would lose every digit beside a plastic hinge. A hinged face takes no part. */
INLINED void invert_members(Group *g, Four a[3][3])
{
    EACH(k, 2) {
        EACH(j, 3) EACH_LANE a[k + 1][j][l] *= g->joined[k][l];
        EACH(j, 3) EACH_LANE a[j][k + 1][l] *= g->joined[k][l];
        EACH_LANE a[k + 1][k + 1][l] += 1 - g->joined[k][l];
    }
    EACH(k, 3) EACH_LANE {
        double pivot = 1 / a[k][k][l];
        EACH(j, 3) a[k][j][l] = j == k ? pivot : a[k][j][l] * pivot;
        EACH(i, 3) if (i != k) {
            double factor = a[i][k][l];
            EACH(j, 3) a[i][j][l] = (j == k ? 0 : a[i][j][l]) - factor * a[k][j][l];
        }
    }
    EACH(i, 3) EACH(j, 3) EACH_LANE g->stiffness[i][j][l] = i && i == j ? a[i][j][l] * g->joined[i - 1][l] : a[i][j][l];
}

/* The basic deformations that go with a strain and a curvature of a station. */
INLINED double spread(const Slot *s, int k, double strain, double curvature, int l)
{
    double sway = s->sway_rate[0][l] * strain + s->sway_rate[1][l] * curvature;
    return k == 0 ? s->axial_length[l] * strain : s->rotation[k - 1][l] * curvature + (k == 1 ? -sway : sway);
}

VECTORISED static void linearise(Group *g, Slot *slots, const State *state, const Forces *q, int guarded)
{
    const double gravity = state->gravity, unguarded = !guarded;
    Four total[3][3], sway, positive[4];
    EACH(i, 3) EACH(j, 3) EACH_LANE total[i][j][l] = g->added_flexibility[i][j][l];
    EACH_LANE sway[l] = g->sway_flexibility[l];
    for (int i = g->first; i < g->first + g->count; i++) {
        Slot *s = slots + i;
        const Responses *r = state->responses + i;
        if (guarded) make_positive(s, r, positive);
        invert_sections(s, guarded ? positive : r->tangent);
        EACH_LANE {
            /* A section that deforms also changes its shear flexibility, and so sways the member. */
            double shear = shear_force(g, q, l) + gravity * s->shear[l];
            double lever = unguarded * shear * g->per_length[l] * s->shear_length[l];
            EACH(k, 2) s->sway_rate[k][l] = lever * r->shear_slope[k][l];
            EACH(k, 3) {
                double by_moment = spread(s, k, s->flexibility[1][l], s->flexibility[3][l], l);
                total[k][0][l] += spread(s, k, s->flexibility[0][l], s->flexibility[2][l], l);
                total[k][1][l] += by_moment * s->statics[0][l];
                total[k][2][l] += by_moment * s->statics[1][l];
            }
            sway[l] += s->shear_length[l] * r->shear[l];
        }
    }
    EACH_LANE {
        double turn = sway[l] * g->per_length[l] * g->per_length[l];
        total[1][1][l] += turn, total[2][2][l] += turn, total[1][2][l] -= turn, total[2][1][l] -= turn;
    }
    invert_members(g, total);
}

VECTORISED static void condense(Group *g, Slot *slots, const State *state, const Forces *q)
{
    const double gravity = state->gravity;
    Four gap[3];
    find_gap(g, slots, state, q, gap);
    for (int i = g->first; i < g->first + g->count; i++) {
        Slot *s = slots + i;
        const Responses *r = state->responses + i;
        EACH_LANE {
            double force = axial_unbalance(s, q, gravity, r, l), moment = moment_unbalance(s, q, gravity, r, l);
            double strain = s->flexibility[0][l] * force + s->flexibility[1][l] * moment;
            double curvature = s->flexibility[2][l] * force + s->flexibility[3][l] * moment;
            s->correction[0][l] = strain, s->correction[1][l] = curvature;
            EACH(k, 3) gap[k][l] -= spread(s, k, strain, curvature, l);
        }
    }
    EACH(k, 3) EACH_LANE {
        double sum = 0;
        EACH(j, 3) sum += g->stiffness[k][j][l] * gap[j][l];
        g->force_correction[k][l] = sum;
    }
}

INLINED void to_nodes(const Group *g, const Four q[3], Four out[6])
{
    EACH(i, 6) EACH_LANE {
        double along = g->transform[0][i][l] + g->geometric[i][l];
        out[i][l] = along * q[0][l] + g->transform[1][i][l] * q[1][l] + g->transform[2][i][l] * q[2][l];
    }
}

VECTORISED static void node_forces(const Group *g, const Forces *q, Four *out) { to_nodes(g, q->basic, out); }

VECTORISED static void subtract_forces(const Group *g, const Forces *q, double corrected, double *loads)
{
    Four basic[3], nodal[6];
    EACH(k, 3) EACH_LANE basic[k][l] = q->basic[k][l] + (corrected ? g->force_correction[k][l] : 0);
    to_nodes(g, basic, nodal);
    for (int l = 0; l < WIDTH && g->members[l] >= 0; l++) EACH(i, 6) loads[g->equations[i][l]] -= nodal[i][l];
}

VECTORISED static void add_stiffness(const Group *g, const Forces *q, double *matrix)
{
    Four columns[6][6];
    for (int j = 0; j < 6; j++) {
        Four basic[3];
        EACH(k, 3) EACH_LANE {
            double sum = 0;
            EACH(i, 3) sum += g->stiffness[k][i][l] * g->transform[i][j][l];
            basic[k][l] = sum;
        }
        to_nodes(g, basic, columns[j]);
        if (!g->has_p_delta) continue;
        EACH(i, 6) EACH_LANE
            columns[j][i][l] += q->basic[0][l] * g->per_length[l] * g->transverse[j][l] * g->transverse[i][l];
        if (j % 3 == 2) EACH_LANE columns[j][j][l] += q->basic[0][l] * g->arms[j / 3][l];
    }
    for (int l = 0; l < WIDTH && g->members[l] >= 0; l++)
        EACH(j, 6) EACH(i, 6) matrix[g->entries[j][i][l]] += columns[j][i][l];
}

VECTORISED static void recover(const Group *g, const Slot *slots, State *change, Forces *q)
{
    Four moved[6], v[3];
    gather(g, change->displacements, moved, v);
    EACH(k, 3) EACH_LANE {
        double sum = g->force_correction[k][l];
        EACH(j, 3) sum += g->stiffness[k][j][l] * v[j][l];
        q->basic[k][l] = sum;
    }
    for (int i = g->first; i < g->first + g->count; i++) {
        const Slot *s = slots + i;
        Deformations *e = change->deformations + i;
        EACH_LANE {
            double force = q->basic[0][l] * s->present[l];
            double moment = q->basic[1][l] * s->statics[0][l] + q->basic[2][l] * s->statics[1][l];
            e->strain[l] = s->correction[0][l] + s->flexibility[0][l] * force + s->flexibility[1][l] * moment;
            e->curvature[l] = s->correction[1][l] + s->flexibility[2][l] * force + s->flexibility[3][l] * moment;
        }
    }
}
