/* The frame works on four members, or four equations, at once. Each has one lane of a vector. */

#pragma once

#include <math.h>

#include "simd.h"

#define WIDTH 4
typedef double Four[WIDTH];

#ifdef __GNUC__
#define EACH_LANE _Pragma("omp simd simdlen(4)") for (int l = 0; l < WIDTH; l++)
/* A loop within a lane must be unrolled first, or the lanes are not vectorised. */
#define EACH(i, count) _Pragma("GCC unroll 8") for (int i = 0; i < (count); i++)
#else
#define EACH_LANE for (int l = 0; l < WIDTH; l++)
#define EACH(i, count) for (int i = 0; i < (count); i++)
#endif

INLINED double greatest(const Four v) { return greater(greater(v[0], v[1]), greater(v[2], v[3])); }
INLINED double total_of(const Four v) { return (v[0] + v[2]) + (v[1] + v[3]); }
