/* Inner products of complex signals, where a fit spends much of its time. They are in double
 * precision, since the source's taps are nearly dependent. */
#pragma once

#include <complex.h>
#include <stddef.h>

/* sums[r] = Σ conj(first[n]) rows[r][n], over `length` samples. */
void ur_inner_products(const double complex *first, const double complex *const *rows,
                       size_t row_count, size_t length, double complex *sums);
