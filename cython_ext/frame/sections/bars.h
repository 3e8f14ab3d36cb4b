/* The bars of one section, four at a time, if all are of bilinear steel. Those that pad the last four have no area. */

#include "../../fours.h"

/* A bar necks and loses its force over this further share of its fracture strain. */
#define NECKING 0.1

typedef struct { Four at, area, modulus, per_modulus, hardening, reserve, per_fracture; } BilinearBars;

/* As `follow` in curves.pxd and `bar_force` in shaped.pyx. The history of four bars is their plastic strains, and then
   their greatest strains. `totals` are the sums of force times 1 and y, and of stiffness times 1, y and y^2. */
VECTORISED static void follow_bilinear(const BilinearBars *bars, int count, double strain, double curvature,
                                       const double *old, double *trial, double *totals)
{
    Four sums[5];
    EACH(k, 5) EACH_LANE sums[k][l] = 0;
    for (const BilinearBars *b = bars; b < bars + count; b++, old += 2 * WIDTH, trial += 2 * WIDTH) EACH_LANE {
        double at = b->at[l], x = strain - curvature * at, plastic = old[l], longest = old[WIDTH + l];
        double elastic = b->modulus[l] * (x - plastic), back = b->hardening[l] * x, reserve = b->reserve[l];
        double stress = lesser(greater(elastic, back - reserve), back + reserve);
        double modulus = b->modulus[l], hardening = b->hardening[l], yielded = x - stress * b->per_modulus[l];
        double torn = (greater(longest, x) * b->per_fracture[l] - 1) * (1 / NECKING);
        double kept = lesser(greater(1 - torn, 0), 1), tearing = stress * b->per_fracture[l] * (1 / NECKING);
        trial[l] = stress == elastic ? plastic : yielded, trial[WIDTH + l] = greater(longest, x);
        modulus = (stress == elastic ? modulus : hardening) * kept;
        modulus -= lesser(torn * (1 - torn), x - longest) > 0 ? tearing : 0;
        stress *= kept * b->area[l], modulus *= b->area[l];
        sums[0][l] += stress, sums[1][l] += stress * at;
        sums[2][l] += modulus, sums[3][l] += modulus * at, sums[4][l] += modulus * at * at;
    }
    EACH(k, 5) totals[k] = total_of(sums[k]);
}
