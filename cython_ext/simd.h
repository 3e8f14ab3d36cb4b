/* For the innermost loops, which are written so that the compiler vectorises them. Cython cannot mark a loop or a
   function for that. Where the platform allows it, each is built for several processors, and the
   loader picks one. */

#pragma once

#include <stddef.h>

#ifdef _MSC_VER
#define restrict __restrict
#endif

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && __GNUC__ >= 12 && !defined(__SANITIZE_ADDRESS__)
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), unused))
#else
#define VECTORISED
#endif

/* A helper that is called would be built for the oldest processor only, and its loop would not be vectorised. */
#ifdef _MSC_VER
#define INLINED static __forceinline
#else
#define INLINED static inline __attribute__((always_inline))
#endif

/* The mesh works on whole groups of this many values. For the frame, see fours.h. */
#define LANES 8
typedef double Lanes[LANES];

INLINED double lesser(double a, double b) { return a < b ? a : b; }
INLINED double greater(double a, double b) { return a > b ? a : b; }
