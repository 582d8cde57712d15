/* One subband's term of the least-squares cost. The source's filter is a few taps in each subband.
 * The model is linear in them, so they are solved for at every trial: variable projection (Golub
 * and Pereyra, 1973). */
#pragma once

#include "fit/echoes.h"

typedef struct UrBandFit UrBandFit;

/* Compares `span` seconds from each direct sound on. NULL if the horizon leaves too little. */
UrBandFit *ur_band_fit_new(const UrProblem *problem, int band, double span);
void ur_band_fit_free(UrBandFit *fit);

/* Simulates for `values` and solves for the source. Returns the weighted sum of squared residuals,
 * or infinity if the source cannot be solved for. The calls below refer to the last trial. */
double ur_band_fit_try(UrBandFit *fit, const double *values);

/* Tries `values`, and from then on weights each sample by the inverse of the residual's local
 * variance, so that what the model cannot explain counts for little. `floor` is added to that
 * variance, as a fraction of the recordings' power. */
void ur_band_fit_weigh(UrBandFit *fit, const double *values, double floor);

/* Adds the Gauss–Newton normal equations over the problem's slots: JᴴWJ and JᴴWr. */
void ur_band_fit_add_equations(const UrBandFit *fit, const double *values, double *matrix,
                               double *gradient);

/* Adds one observation's weighted sums of model × recording, and of model². */
void ur_band_fit_add_match(const UrBandFit *fit, size_t observation, double *cross, double *power);

/* Adds the source's response, weighted by the subband's power gain, and that weight. */
void ur_band_fit_add_source(const UrBandFit *fit, double frequency_hz, double complex *sum,
                            double *weight);
