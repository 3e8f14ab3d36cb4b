/* The parts of a state of the frame. A group is four members, and a slot is one station of each. */

#pragma once

#include "../fours.h"

typedef struct { Four basic[3]; } Forces;

typedef struct { Four strain, curvature; } Deformations;

/* The fields of Response in sections/section.pxd. */
typedef struct { Four force[2], tangent[4], shear, shear_slope[2], fatigue; } Responses;

typedef struct {
    double *values;
    Forces *forces;
    Deformations *deformations;
    double *load_factor, *displacements;
    Responses *responses;
    double gravity;
} State;

/* The target may be either of the others. */
VECTORISED static void combine(double *target, double a, const double *x, double b, const double *y, int count)
{
    for (int i = 0; i < WIDTH * count; i += WIDTH) EACH_LANE target[i + l] = a * x[i + l] + b * y[i + l];
}
