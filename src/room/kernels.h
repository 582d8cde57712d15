/* The simulation's inner loops: a portable set, and a vector set chosen at run time. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

enum {
    UR_PHASES = 256,     /* rows of a UrShape between one cell and the next */
    UR_GATHER_WIDTH = 8, /* cells */
    UR_TWIST_BLOCK = 64,
};

/* A pulse `width` cells wide (a multiple of 8), tabulated for every fractional position. A pulse
 * at position p starts at cell floor(p) - width / 2 + 1. Each of the UR_PHASES + 1 rows holds
 * `width` values, and then their differences to the next row. */
typedef struct {
    int width;
    float *rows;
} UrShape;

/* Powers of a complex number w, as w^(block * UR_TWIST_BLOCK + j) = stride^block * near[j]. */
typedef struct {
    double near_real[UR_TWIST_BLOCK], near_imaginary[UR_TWIST_BLOCK];
    double complex stride;
} UrPowers;

typedef struct {
    const char *name;

    /* Adds a pulse to `grid` at each position, which is not negative. */
    void (*spread)(const UrShape *shape, const double *positions, const float *amplitudes,
                   size_t count, float *grid);

    /* samples[n] = `grid` interpolated at scale * (first + n)². The shape is UR_GATHER_WIDTH wide.
     */
    void (*gather)(const UrShape *shape, const float *grid, double scale, double first,
                   size_t count, float *samples);

    /* output[n] += the sum over j of taps[j] * input[n + j]. */
    void (*filter)(const float *taps, size_t tap_count, const float *input, size_t count,
                   float *output);

    /* packed[n] = (grid[n] + i * upper * grid[count + n]) * w^n, in whole blocks. */
    void (*twist)(const UrPowers *powers, const float *grid, double upper, size_t count,
                  double complex *packed);

    /* grid[n] + i * grid[count + n] / upper = scale * packed[n] * w^n, in whole blocks. */
    void (*untwist)(const UrPowers *powers, const double complex *packed, double scale,
                    double upper, size_t count, float *grid);

    /* product[n] *= factor[n], for an even count. */
    void (*multiply)(double complex *product, const double complex *factor, size_t count);

    /* sum[n] += scale * a[n] * b[n], for an even count. */
    void (*add_product)(double complex *sum, double scale, const double complex *a,
                        const double complex *b, size_t count);
} UrKernels;

/* The fastest set that this processor runs, unless UNROOM_KERNELS is "portable". */
const UrKernels *ur_kernels(void);

extern const UrKernels ur_portable_kernels;
/* NULL on a processor without AVX2 and FMA. */
const UrKernels *ur_avx2_kernels(void);
