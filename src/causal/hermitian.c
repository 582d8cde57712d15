#include "causal/hermitian.h"

#include <math.h>
#include <string.h>

#include "causal/bins.h"
#include "core/buffer.h"

/* Rounding may take a pivot below this share of its diagonal element, or below zero. */
#define LEAST_PIVOT 1e-6F

static size_t value_count(const UrHermitian *matrix)
{
    return matrix->order * (matrix->order + 1) / 2 * matrix->stride;
}

UrHermitian ur_hermitian_new(size_t order, size_t bins)
{
    UrHermitian matrix = {order, bins, ur_buffer_stride(bins, sizeof *matrix.lower)};
    matrix.lower = ur_buffer_new0(value_count(&matrix), sizeof *matrix.lower);
    return matrix;
}

void ur_hermitian_clear(UrHermitian *matrix)
{
    g_clear_pointer(&matrix->lower, ur_buffer_free);
}

void ur_hermitian_copy(const UrHermitian *from, UrHermitian *to)
{
    memcpy(to->lower, from->lower, value_count(from) * sizeof *to->lower);
}

void ur_hermitian_multiply(const UrHermitian *matrix, const float complex *vector,
                           float complex *product)
{
    const size_t stride = matrix->stride, bins = matrix->bins;
    memset(product, 0, matrix->order * stride * sizeof *product);
    for (size_t i = 0; i < matrix->order; i++)
        for (size_t j = 0; j <= i; j++) {
            const float complex *element = ur_hermitian_at(matrix, i, j);
            ur_bins_add_product(element, vector + j * stride, 1, bins, product + i * stride);
            if (j < i)
                ur_bins_add_conjugate_product(element, vector + i * stride, 1, bins,
                                              product + j * stride);
        }
}

/* The diagonal ends as the reciprocals of D. */
void ur_hermitian_factor(const UrHermitian *matrix, UrHermitian *factors)
{
    const size_t bins = matrix->bins;
    ur_hermitian_copy(matrix, factors);
    ur_autobuffer float complex *unscaled = ur_buffer_new(bins, sizeof *unscaled);
    for (size_t j = 0; j < matrix->order; j++) {
        const float complex *diagonal = ur_hermitian_at(matrix, j, j);
        float complex *pivot = ur_hermitian_at(factors, j, j);
        for (size_t k = 0; k < bins; k++)
            pivot[k] = 1 / MAX(crealf(pivot[k]), LEAST_PIVOT * crealf(diagonal[k]));
        for (size_t i = j + 1; i < matrix->order; i++) {
            float complex *element = ur_hermitian_at(factors, i, j);
            for (size_t k = 0; k < bins; k++) {
                unscaled[k] = element[k];
                element[k] *= crealf(pivot[k]);
            }
            for (size_t column = j + 1; column <= i; column++)
                ur_bins_add_conjugate_product(ur_hermitian_at(factors, column, j), unscaled, -1,
                                              bins, ur_hermitian_at(factors, i, column));
        }
    }
}

void ur_hermitian_solve(const UrHermitian *factors, float complex *vector)
{
    const size_t stride = factors->stride, bins = factors->bins;
    for (size_t i = 1; i < factors->order; i++)
        for (size_t j = 0; j < i; j++)
            ur_bins_add_product(ur_hermitian_at(factors, i, j), vector + j * stride, -1, bins,
                                vector + i * stride);
    for (size_t j = factors->order; j-- > 0;) {
        const float complex *reciprocal = ur_hermitian_at(factors, j, j);
        float complex *values = vector + j * stride;
        for (size_t k = 0; k < bins; k++)
            values[k] *= crealf(reciprocal[k]);
        for (size_t i = j + 1; i < factors->order; i++)
            ur_bins_add_conjugate_product(ur_hermitian_at(factors, i, j), vector + i * stride, -1,
                                          bins, values);
    }
}
