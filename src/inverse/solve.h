/* Regularised inversion in each frequency bin: H = (GᴴG + βI)⁻¹ Gᴴ. */
#pragma once

#include "inverse/spectra.h"

typedef enum { UR_MODE_SCALAR, UR_MODE_MATRIX } UrMode;

/* G has channel = microphone * speakers + speaker; H has speaker * microphones + microphone.
 * Scalar mode inverts each pair alone. Where β is 0 and G is singular, H is 0. */
UrSpectra *ur_solve(const UrSpectra *g, size_t speakers, UrMode mode, double beta);

/* Matrix mode through LAPACK at any size; ur_solve has closed forms for the small ones. */
UrSpectra *ur_solve_general(const UrSpectra *g, size_t speakers, double beta);

/* The min(speakers, microphones) singular values of G in one bin, largest first. */
void ur_singular_values(const UrSpectra *g, size_t speakers, size_t bin, double *values);
