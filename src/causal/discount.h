/* The part of a Wiener–Hopf problem's matrix that is not Toeplitz: what is taken off it because
 * early errors count for less. Only the first samples of filters and responses take part, so its
 * transforms are short. */
#pragma once

#include "causal/wiener-hopf.h"

typedef struct UrDiscount UrDiscount;

UrDiscount *ur_discount_new(const UrWienerHopfShape *shape);
void ur_discount_free(UrDiscount *self);
void ur_discount_add_row(UrDiscount *self, const UrWienerHopfRow *row);
/* Subtracts that part, times `filters`, from `product`. Both have a row for each loudspeaker,
 * `stride` apart. */
void ur_discount_subtract(UrDiscount *self, const float complex *filters, size_t stride,
                          float complex *product);
