/* The measures of a whole state. groups.pxd describes the interface. */

#include "groups.h"

VECTORISED static double largest_basic_force(const Forces *q, int count, double per_span)
{
    Four most = {0};
    for (int n = 0; n < count; n++) EACH_LANE {
        double moment = greater(fabs(q[n].basic[1][l]), fabs(q[n].basic[2][l]));
        most[l] = greater(most[l], greater(fabs(q[n].basic[0][l]), moment * per_span));
    }
    return greatest(most);
}

VECTORISED static double section_unbalance(const Group *groups, int count, const Slot *slots, const State *state,
                                           double per_span, int *member)
{
    const double gravity = state->gravity;
    Four worst = {0}, where = {0}, total = {0};
    for (int n = 0; n < count; n++) {
        const Forces *q = state->forces + n;
        Four here;
        EACH_LANE here[l] = 0;
        for (int i = groups[n].first; i < groups[n].first + groups[n].count; i++) {
            const Responses *r = state->responses + i;
            EACH_LANE {
                double force = axial_unbalance(slots + i, q, gravity, r, l);
                double moment = moment_unbalance(slots + i, q, gravity, r, l);
                total[l] += force + moment;
                here[l] = greater(here[l], greater(fabs(force), fabs(moment) * per_span));
            }
        }
        EACH_LANE {
            double before = where[l];
            where[l] = here[l] > worst[l] ? (double) n : before;
            worst[l] = greater(worst[l], here[l]);
        }
    }
    const double most = greatest(worst);
    for (int l = WIDTH - 1; l >= 0; l--)
        if (most > 0 && worst[l] == most) *member = groups[(int) where[l]].members[l];
    return fabs(total_of(total)) < INFINITY ? most : INFINITY;
}

VECTORISED static double largest_gap(const Group *groups, int count, const Slot *slots, const State *state, double span,
                                     double *movement)
{
    Four worst = {0}, most = {0}, gap[3];
    for (int n = 0; n < count; n++) {
        find_gap(groups + n, slots, state, state->forces + n, gap);
        EACH_LANE {
            double turn = greater(fabs(gap[1][l]), fabs(gap[2][l]));
            worst[l] = greater(worst[l], greater(fabs(gap[0][l]), span * turn));
        }
        for (int i = groups[n].first; i < groups[n].first + groups[n].count; i++) {
            const Deformations *e = state->deformations + i;
            EACH_LANE {
                double turn = fabs(e->curvature[l]) * slots[i].weight[l] * span;
                most[l] = greater(most[l], greater(turn, fabs(e->strain[l]) * slots[i].axial_length[l]));
            }
        }
    }
    *movement = greatest(most);
    return greatest(worst);
}

VECTORISED static double slope_of_energy(const Group *groups, int count, const Slot *slots, const State *state,
                                         const State *change)
{
    const double gravity = state->gravity;
    Four slope = {0};
    for (int n = 0; n < count; n++)
        for (int i = groups[n].first; i < groups[n].first + groups[n].count; i++) {
            const Forces *q = state->forces + n;
            const Responses *r = state->responses + i;
            const Deformations *rate = change->deformations + i;
            EACH_LANE {
                double force = axial_unbalance(slots + i, q, gravity, r, l);
                double moment = moment_unbalance(slots + i, q, gravity, r, l);
                slope[l] -= slots[i].weight[l] * (force * rate->strain[l] + moment * rate->curvature[l]);
            }
        }
    return total_of(slope);
}
