/* The frame works on four members, or four equations, at once. Each has one lane of a vector. */

#pragma once

#include <math.h>

#include "simd.h"

#define WIDTH 4
typedef double Lanes[WIDTH];

#ifdef __GNUC__
#define EACH_LANE _Pragma("omp simd simdlen(4)") for (int l = 0; l < WIDTH; l++)
/* A loop within a lane must be unrolled first, or the lanes are not vectorised. */
#define EACH(i, count) _Pragma("GCC unroll 8") for (int i = 0; i < (count); i++)
#define INLINED static inline __attribute__((always_inline))
#else
#define EACH_LANE for (int l = 0; l < WIDTH; l++)
#define EACH(i, count) for (int i = 0; i < (count); i++)
#define INLINED static inline
#endif

INLINED double lesser_of(double a, double b) { return a < b ? a : b; }
INLINED double greater_of(double a, double b) { return a > b ? a : b; }
INLINED double greatest(const Lanes v) { return greater_of(greater_of(v[0], v[1]), greater_of(v[2], v[3])); }
INLINED double total_of(const Lanes v) { return (v[0] + v[2]) + (v[1] + v[3]); }
