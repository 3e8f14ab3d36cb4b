/* Helpers for the loops of the mesh, which work on LANES elements side by side. */

#pragma once

#include "simd.h"

/* A helper that is called would be built for the oldest processor only, and its loop would not be vectorised. */
#ifdef _MSC_VER
#define INLINED static __forceinline
#else
#define INLINED static inline __attribute__((always_inline))
#endif

typedef double Lanes[LANES];

INLINED double lesser(double a, double b) { return a < b ? a : b; }
INLINED double greater(double a, double b) { return a > b ? a : b; }
