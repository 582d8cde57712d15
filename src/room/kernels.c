#include "room/kernels.h"

#include <glib.h>
#include <pthread.h>

enum { LANES = 8 }; /* loops of this fixed length become the baseline's vector instructions */

static void spread(const UrShape *shape, const double *positions, const float *amplitudes,
                   size_t count, float *grid)
{
    const int width = shape->width;
    for (size_t n = 0; n < count; n++) {
        const ptrdiff_t fine = (ptrdiff_t)(positions[n] * UR_PHASES);
        const float between = (float)(positions[n] * UR_PHASES - (double)fine);
        const float *row = shape->rows + fine % UR_PHASES * 2 * width;
        float *cells = grid + fine / UR_PHASES - width / 2 + 1;
        for (int start = 0; start < width; start += LANES) {
            float pulse[LANES];
            for (int j = 0; j < LANES; j++)
                pulse[j] = amplitudes[n] * (row[start + j] + between * row[width + start + j]);
            for (int j = 0; j < LANES; j++)
                cells[start + j] += pulse[j];
        }
    }
}

static void gather(const UrShape *shape, const float *grid, double scale, double first,
                   size_t count, float *samples)
{
    enum { WIDTH = UR_GATHER_WIDTH };
    for (size_t n = 0; n < count; n++) {
        const double time = first + (double)n, position = scale * time * time * UR_PHASES;
        const ptrdiff_t fine = (ptrdiff_t)position;
        const float between = (float)(position - (double)fine);
        const float *row = shape->rows + fine % UR_PHASES * 2 * WIDTH;
        const float *cells = grid + fine / UR_PHASES - WIDTH / 2 + 1;
        float terms[WIDTH];
        for (int j = 0; j < WIDTH; j++)
            terms[j] = cells[j] * (row[j] + between * row[WIDTH + j]);
        samples[n] = ((terms[0] + terms[4]) + (terms[2] + terms[6])) +
                     ((terms[1] + terms[5]) + (terms[3] + terms[7]));
    }
}

static void filter(const float *taps, size_t tap_count, const float *input, size_t count,
                   float *output)
{
    size_t n = 0;
    for (; n + 2 * LANES <= count; n += 2 * LANES) {
        float left[LANES] = {0}, right[LANES] = {0};
        for (size_t j = 0; j < tap_count; j++) {
#pragma GCC unroll 8
            for (size_t k = 0; k < LANES; k++) {
                left[k] += taps[j] * input[n + j + k];
                right[k] += taps[j] * input[n + j + k + LANES];
            }
        }
        for (size_t k = 0; k < LANES; k++) {
            output[n + k] += left[k];
            output[n + k + LANES] += right[k];
        }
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

const UrKernels ur_portable_kernels = {
    "portable", spread, gather, filter, twist, untwist, multiply,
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
