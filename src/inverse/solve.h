/* Tikhonov-regularised inversion in each bin, after Kirkeby et al. (1998): H = (GᴴG + βI)⁻¹ Gᴴ. */
#pragma once

#include "core/spectra.h"

typedef enum { UR_MODE_SCALAR, UR_MODE_MATRIX } UrMode;

/* G is microphones × loudspeakers, and H comes from ur_spectra_new_for_inverse. Scalar mode
 * inverts each pair alone. Where β is 0 and G is singular, H is 0. */
void ur_solve(const UrSpectra *g, UrMode mode, double beta, UrSpectra *h);

/* Matrix mode through LAPACK at any size; ur_solve has closed forms for the small ones. */
void ur_solve_general(const UrSpectra *g, double beta, UrSpectra *h);

/* The min(loudspeakers, microphones) singular values of G in one bin, largest first. */
void ur_singular_values(const UrSpectra *g, size_t bin, double *values);
