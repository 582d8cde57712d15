/* A small Hermitian matrix for every bin. Each element is an array over the bins, and a vector is
 * `order` such arrays, `stride` apart, so that all loops run along the bins. */
#pragma once

#include <complex.h>
#include <stddef.h>

typedef struct {
    size_t order, bins, stride;
    float complex *lower; /* the lower triangle, row by row */
} UrHermitian;

/* Zeros. */
UrHermitian ur_hermitian_new(size_t order, size_t bins);
void ur_hermitian_clear(UrHermitian *matrix);
void ur_hermitian_copy(const UrHermitian *from, UrHermitian *to);

static inline float complex *ur_hermitian_at(const UrHermitian *matrix, size_t row, size_t column)
{
    return matrix->lower + (row * (row + 1) / 2 + column) * matrix->stride;
}

void ur_hermitian_multiply(const UrHermitian *matrix, const float complex *vector,
                           float complex *product);
/* Sets `factors` to the LDLᴴ factors of a positive definite matrix. */
void ur_hermitian_factor(const UrHermitian *matrix, UrHermitian *factors);
/* In place. */
void ur_hermitian_solve(const UrHermitian *factors, float complex *vector);
