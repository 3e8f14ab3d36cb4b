/* The innermost loops, written so that the compiler vectorises them. Cython cannot mark a loop or a
   function for that. Where the platform allows it, each is built for several processors, and the
   loader picks one. */

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && __GNUC__ >= 12 && !defined(__SANITIZE_ADDRESS__)
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), unused))
#else
#define VECTORISED
#endif

/* Layers are worked in whole groups of this many. Padding layers have no area. */
#define LANES 8

/* Masonry or concrete. Strains and stresses are magnitudes. */
typedef struct {
    double strength, per_peak, modulus;
    double residual_strain, fall;           /* fall: the stress lost per strain past the peak */
    double cracking_strain, tension_fall;
} KentPark;

static inline double lesser_of(double a, double b) { return a < b ? a : b; }
static inline double greater_of(double a, double b) { return a > b ? a : b; }

static inline void add_lanes(double lanes[5][LANES], double *sums)
{
    for (int k = 0; k < 5; k++)
        sums[k] += ((lanes[k][0] + lanes[k][4]) + (lanes[k][2] + lanes[k][6]))
                 + ((lanes[k][1] + lanes[k][5]) + (lanes[k][3] + lanes[k][7]));
}

#define ADD_LAYER(stress, modulus)                      \
    lanes[0][j] += area[i + j] * (stress);              \
    lanes[1][j] += area[i + j] * (stress) * y[i + j];   \
    lanes[2][j] += area[i + j] * (modulus);             \
    lanes[3][j] += area[i + j] * (modulus) * y[i + j];  \
    lanes[4][j] += area[i + j] * (modulus) * y[i + j] * y[i + j]

/* Adds force, moment and the three stiffness sums of layers in compression, with the strain
   middle + slope * y. `worst` is each layer's greatest shortening so far. Unloading is straight to the
   plastic strain of Karsan and Jirsa (1969), and no steeper than the initial modulus. */
VECTORISED static void compress_layers(const KentPark *material, double middle, double slope, const double *y,
                                       const double *area, const double *worst, int count, double *sums)
{
    const KentPark m = *material;
    const double peak = 1 / m.per_peak;
    double lanes[5][LANES] = {{0}};
    for (int i = 0; i < count; i += LANES) {
#pragma omp simd
        for (int j = 0; j < LANES; j++) {
            double shortening = -middle - slope * y[i + j], before = worst[i + j];
            double reached = greater_of(shortening, before);
            double capped = lesser_of(reached, m.residual_strain), ratio = capped * m.per_peak;
            double rising = lesser_of(ratio, 1);
            double envelope = m.strength * rising * (2 - rising) - m.fall * greater_of(capped - peak, 0);
            double falling = reached < m.residual_strain ? -m.fall : 0;
            double loading = ratio < 1 ? m.modulus * (1 - rising) : falling;
            double plastic = peak * (ratio < 2 ? ratio * (0.145 * ratio + 0.13) : 0.707 * (ratio - 2) + 0.834);
            double unloading = lesser_of(envelope / greater_of(reached - plastic, 1e-100), m.modulus);
            double stress = greater_of(envelope - unloading * (reached - shortening), 0);
            double modulus = stress > 0 ? unloading : 0;
            modulus = shortening >= before ? loading : modulus;
            ADD_LAYER(-stress, modulus);
        }
    }
    add_lanes(lanes, sums);
}

/* The same in tension, where `worst` is the greatest extension. A crack closes towards the origin. */
VECTORISED static void stretch_layers(const KentPark *material, double middle, double slope, const double *y,
                                      const double *area, const double *worst, int count, double *sums)
{
    const KentPark m = *material;
    double lanes[5][LANES] = {{0}};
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
    add_lanes(lanes, sums);
}
