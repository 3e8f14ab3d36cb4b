/* The innermost loops, written so that the compiler vectorises them. Cython cannot mark a loop or a
   function for that. Where the platform allows it, each is built for several processors, and the
   loader picks one. */

#include <stddef.h>

#ifdef _MSC_VER
#define restrict __restrict
#endif

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && __GNUC__ >= 12 && !defined(__SANITIZE_ADDRESS__)
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), unused))
#else
#define VECTORISED
#endif

/* Layers are worked in whole groups of this many. Padding layers have no area. */
#define LANES 8

/* Masonry or concrete. Strains and stresses are magnitudes. */
typedef struct {
    double strength, peak, per_peak, modulus;
    double residual_strain, fall;           /* fall: the stress lost per strain past the peak */
    double cracking_strain, tension_fall;
} KentPark;

static inline double lesser_of(double a, double b) { return a < b ? a : b; }
static inline double greater_of(double a, double b) { return a > b ? a : b; }

#define START_LANES double force[LANES] = {0}, moment[LANES] = {0}, k0[LANES] = {0}, k1[LANES] = {0}, k2[LANES] = {0}

#define ADD_LAYER(stress, modulus)               \
    force[j] += area[i + j] * (stress);          \
    moment[j] += area[i + j] * y[i + j] * (stress); \
    k0[j] += area[i + j] * (modulus);            \
    k1[j] += area[i + j] * y[i + j] * (modulus); \
    k2[j] += area[i + j] * y[i + j] * y[i + j] * (modulus)

#define TOTAL(v) (((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7])))
#define END_LANES \
    sums[0] += TOTAL(force), sums[1] += TOTAL(moment), sums[2] += TOTAL(k0), sums[3] += TOTAL(k1), sums[4] += TOTAL(k2)

static inline double envelope_of(const KentPark *m, double shortening)
{
    double capped = lesser_of(shortening, m->residual_strain), rising = lesser_of(capped * m->per_peak, 1);
    return m->strength * rising * (2 - rising) - m->fall * greater_of(capped - m->peak, 0);
}

/* Adds force, moment and the three stiffness sums of layers in compression, under the strain
   middle + slope * y. `history` is three arrays, `apart` from each other: each layer's greatest shortening,
   and the slope and the zero of its unloading line. */
VECTORISED static void compress_layers(const KentPark *material, double middle, double slope, const double *y,
                                       const double *area, const double *history, int apart, int count, double *sums)
{
    const KentPark m = *material;
    const double *worst = history, *unloading = history + apart, *plastic = history + 2 * apart;
    START_LANES;
    for (int i = 0; i < count; i += LANES) {
#pragma omp simd
        for (int j = 0; j < LANES; j++) {
            double shortening = -middle - slope * y[i + j], line = unloading[i + j];
            double falling = shortening < m.residual_strain ? -m.fall : 0;
            double loading = shortening < m.peak ? m.modulus * (1 - shortening * m.per_peak) : falling;
            double unloaded = greater_of(line * (shortening - plastic[i + j]), 0);
            double envelope = envelope_of(&m, shortening), back = unloaded > 0 ? line : 0;
            double stress = shortening >= worst[i + j] ? envelope : unloaded;
            double modulus = shortening >= worst[i + j] ? loading : back;
            ADD_LAYER(-stress, modulus);
        }
    }
    END_LANES;
}

/* Records that strain in `history`. A layer unloads straight to the plastic strain of
   Karsan and Jirsa (1969), but no more steeply than the initial modulus. */
VECTORISED static void settle_layers(const KentPark *material, double middle, double slope, const double *y,
                                     double *history, int apart, int count)
{
    const KentPark m = *material;
    double *worst = history, *unloading = history + apart, *plastic = history + 2 * apart;
    for (int i = 0; i < count; i += LANES) {
#pragma omp simd
        for (int j = 0; j < LANES; j++) {
            double reached = greater_of(-middle - slope * y[i + j], worst[i + j]);
            double ratio = lesser_of(reached, m.residual_strain) * m.per_peak, stress = envelope_of(&m, reached);
            double set = m.peak * (ratio < 2 ? ratio * (0.145 * ratio + 0.13) : 0.707 * (ratio - 2) + 0.834);
            double run = greater_of(reached - set, stress * (1 / m.modulus));
            worst[i + j] = reached;
            unloading[i + j] = stress / greater_of(run, 1e-100);
            plastic[i + j] = reached - run;
        }
    }
}

/* The same in tension, where `worst` is the greatest extension. A crack closes towards the origin. */
VECTORISED static void stretch_layers(const KentPark *material, double middle, double slope, const double *y,
                                      const double *area, const double *worst, int count, double *sums)
{
    const KentPark m = *material;
    START_LANES;
    for (int i = 0; i < count; i += LANES) {
#pragma omp simd
        for (int j = 0; j < LANES; j++) {
            double strain = middle + slope * y[i + j], before = greater_of(worst[i + j], m.cracking_strain);
            double reached = greater_of(strain, before);
            double envelope = m.modulus * m.cracking_strain - m.tension_fall * (reached - m.cracking_strain);
            double secant = greater_of(envelope, 0) / reached;
            double falling = envelope > 0 ? -m.tension_fall : 0;
            double modulus = strain > before ? falling : secant;
            modulus = strain > 0 ? modulus : 0;
            ADD_LAYER(secant * greater_of(strain, 0), modulus);
        }
    }
    END_LANES;
}

/* Gaussian elimination on a band, for two right-hand sides. Entry (i, j) is values[i * stride + j], and
   `stride` is a multiple of LANES, so that a group of columns lines up in every row. `spare` holds
   four rows. Pivots are taken four at a time, so that each row is read and written once for all four. */
VECTORISED static void eliminate(double *values, ptrdiff_t stride, int size, const int *last, double *spare,
                                 double *first, double *second)
{
    for (int k = 0; k < size; k += 4) {
        int end = last[k + 3] + 1, from = k & -LANES, width = (end - from + LANES - 1) & -LANES;
        double *rows[4], *a = values + k * stride + k;
        for (int p = 0; p < 4; p++) {
            double *row = values + (k + p) * stride + from;
            rows[p] = spare + p * width;
            for (int q = 0; q < p; q++) {
                double factor = a[p * stride + q] * a[q * stride + q];
                const double *above = rows[q];
                for (int j = 0; j < width; j += LANES) {
#pragma omp simd
                    for (int l = 0; l < LANES; l++) row[j + l] -= factor * above[j + l];
                }
                first[k + p] -= factor * first[k + q];
                second[k + p] -= factor * second[k + q];
            }
            for (int j = 0; j < width; j += LANES) {
#pragma omp simd
                for (int l = 0; l < LANES; l++) {
                    double value = row[j + l];
                    rows[p][j + l] = (unsigned) (from + j + l - k - p - 1) < (unsigned) (end - k - p - 1) ? value : 0;
                }
            }
            a[p * stride + p] = 1 / a[p * stride + p];
        }
        const double *restrict r0 = rows[0], *restrict r1 = rows[1], *restrict r2 = rows[2], *restrict r3 = rows[3];
        const double d0 = a[0], d1 = a[stride + 1], d2 = a[2 * stride + 2], d3 = a[3 * stride + 3];
        const double u01 = a[1], u02 = a[2], u03 = a[3];
        const double u12 = a[stride + 2], u13 = a[stride + 3], u23 = a[2 * stride + 3];
        const double x0 = first[k], x1 = first[k + 1], x2 = first[k + 2], x3 = first[k + 3];
        const double y0 = second[k], y1 = second[k + 1], y2 = second[k + 2], y3 = second[k + 3];
        for (int i = k + 4; i < end; i++) {
            double *restrict row = values + i * stride + from;
            const double *c = row + (k - from);
            double f0 = c[0] * d0, f1 = (c[1] - f0 * u01) * d1, f2 = (c[2] - f0 * u02 - f1 * u12) * d2;
            double f3 = (c[3] - f0 * u03 - f1 * u13 - f2 * u23) * d3;
            for (int j = ((k + 4) & -LANES) - from; j < width; j += LANES) {
#pragma omp simd
                for (int l = 0; l < LANES; l++)
                    row[j + l] = row[j + l] - f0 * r0[j + l] - f1 * r1[j + l] - f2 * r2[j + l] - f3 * r3[j + l];
            }
            first[i] -= f0 * x0 + f1 * x1 + f2 * x2 + f3 * x3;
            second[i] -= f0 * y0 + f1 * y1 + f2 * y2 + f3 * y3;
        }
    }
    for (int k = size - 1; k >= 0; k--) {
        const double *row = values + k * stride;
        double a = first[k], b = second[k];
        /* Backwards, so that only the last term waits for the unknown that was just found. */
        for (int j = last[k]; j > k; j--) {
            a -= row[j] * first[j];
            b -= row[j] * second[j];
        }
        first[k] = a * row[k];
        second[k] = b * row[k];
    }
}
