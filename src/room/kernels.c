#include "room/kernels.h"

#include <glib.h>
#include <pthread.h>
#include <stdint.h>
#include <string.h>

/* Most processors have vectors of this size; elsewhere the compiler emulates them. */
enum { LANES = 4 };
typedef float Vector __attribute__((vector_size(LANES * sizeof(float))));

static Vector load(const float *values)
{
    Vector vector;
    memcpy(&vector, values, sizeof vector);
    return vector;
}

static void add_to(float *values, Vector vector)
{
    vector += load(values);
    memcpy(values, &vector, sizeof vector);
}

/* Where a pulse at some position falls. */
typedef struct {
    ptrdiff_t first_cell;
    const float *row;
    float between; /* the fraction of the way to the next row */
} Place;

static inline Place place_of(UrShape shape, double position)
{
    const int64_t fine = (int64_t)(position * UR_PHASES);
    return (Place){(ptrdiff_t)((uint64_t)fine / UR_PHASES) - shape.width / 2 + 1,
                   shape.rows + (uint64_t)fine % UR_PHASES * 2 * shape.width,
                   (float)(position * UR_PHASES - (double)fine)};
}

static inline Vector shape_values(UrShape shape, Place place, int j)
{
    return load(place.row + j) + place.between * load(place.row + shape.width + j);
}

static void spread(const UrShape *shape, const double *positions, const float *amplitudes,
                   size_t count, float *grid)
{
    const UrShape pulse = *shape;
    for (size_t n = 0; n < count; n++) {
        const Place place = place_of(pulse, positions[n]);
        const float amplitude = amplitudes[n];
        for (int j = 0; j < pulse.width; j += LANES)
            add_to(grid + place.first_cell + j, amplitude * shape_values(pulse, place, j));
    }
}

static void gather(const UrShape *shape, const float *grid, double scale, double first,
                   size_t count, float *samples)
{
    const UrShape pulse = {UR_GATHER_WIDTH, shape->rows};
    for (size_t n = 0; n < count; n++) {
        const double time = first + (double)(ptrdiff_t)n;
        const Place place = place_of(pulse, scale * time * time);
        const float *cells = grid + place.first_cell;
        const Vector terms = load(cells) * shape_values(pulse, place, 0) +
                             load(cells + LANES) * shape_values(pulse, place, LANES);
        samples[n] = (terms[0] + terms[2]) + (terms[1] + terms[3]);
    }
}

static void filter(const float *taps, size_t tap_count, const float *input, size_t count,
                   float *output)
{
    enum { VECTORS = 8 };
    size_t n = 0;
    for (; n + VECTORS * LANES <= count; n += VECTORS * LANES) {
        Vector sums[VECTORS] = {{0}};
        for (size_t j = 0; j < tap_count; j++) {
#pragma GCC unroll 8
            for (size_t k = 0; k < VECTORS; k++)
                sums[k] += taps[j] * load(input + n + j + k * LANES);
        }
#pragma GCC unroll 8
        for (size_t k = 0; k < VECTORS; k++)
            add_to(output + n + k * LANES, sums[k]);
    }
    for (; n < count; n++) {
        float sum = 0;
        for (size_t j = 0; j < tap_count; j++)
            sum += taps[j] * input[n + j];
        output[n] += sum;
    }
}

static double complex near_power(const UrPowers *powers, size_t j)
{
    return powers->near_real[j] + I * powers->near_imaginary[j];
}

static void twist(const UrPowers *powers, const float *grid, double upper, size_t count,
                  double complex *packed)
{
    double complex far = 1;
    for (size_t start = 0; start < count; start += UR_TWIST_BLOCK) {
        for (size_t j = 0, n = start; j < UR_TWIST_BLOCK; j++, n++)
            packed[n] = (grid[n] + I * (upper * grid[count + n])) * (far * near_power(powers, j));
        far *= powers->stride;
    }
}

static void untwist(const UrPowers *powers, const double complex *packed, double scale,
                    double upper, size_t count, float *grid)
{
    double complex far = scale;
    for (size_t start = 0; start < count; start += UR_TWIST_BLOCK) {
        for (size_t j = 0, n = start; j < UR_TWIST_BLOCK; j++, n++) {
            const double complex pair = packed[n] * (far * near_power(powers, j));
            grid[n] = (float)creal(pair);
            grid[count + n] = (float)(cimag(pair) * upper);
        }
        far *= powers->stride;
    }
}

static void multiply(double complex *product, const double complex *factor, size_t count)
{
    for (size_t n = 0; n < count; n++)
        product[n] *= factor[n];
}

static void add_product(double complex *sum, double scale, const double complex *a,
                        const double complex *b, size_t count)
{
    for (size_t n = 0; n < count; n++)
        sum[n] += scale * (a[n] * b[n]);
}

const UrKernels ur_portable_kernels = {
    "portable", spread, gather, filter, twist, untwist, multiply, add_product,
};

static const UrKernels *chosen;

static void choose(void)
{
    const UrKernels *vector = ur_avx2_kernels();
    const bool forced = g_strcmp0(g_getenv("UNROOM_KERNELS"), "portable") == 0;
    chosen = vector && !forced ? vector : &ur_portable_kernels;
}

const UrKernels *ur_kernels(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, choose);
    return chosen;
}
