/* One band's share of the misfit between model and recordings. The source's filter is a few taps
 * in each band; being linear, it is solved for at every trial and never searched. */
#pragma once

#include "calibrate/echoes.h"

enum { UR_MAX_TAPS = 26 };

typedef struct UrBandFit UrBandFit;

/* Compares `span` seconds from each direct sound on. NULL if the horizon leaves too little. */
UrBandFit *ur_band_fit_new(const UrProblem *problem, int band, double span);
void ur_band_fit_free(UrBandFit *fit);

/* Simulates for `values` and solves for the source. Returns the weighted squared misfit, which
 * is infinite if the source cannot be solved for. The calls below refer to the last trial. */
double ur_band_fit_try(UrBandFit *fit, const double *values);

/* Tries `values`, and from then on weighs each moment by how well it was matched, so that what
 * the model cannot explain counts for little. `floor` is the least misfit to be believed, as a
 * share of the recordings' power. */
void ur_band_fit_weigh(UrBandFit *fit, const double *values, double floor);

/* Adds Gauss and Newton's normal equations over the problem's slots. */
void ur_band_fit_add_equations(const UrBandFit *fit, const double *values, double *matrix,
                               double *gradient);

/* Adds one observation's weighted sums of model × recording, and of model². */
void ur_band_fit_add_match(const UrBandFit *fit, size_t observation, double *cross, double *power);

double complex ur_band_fit_source(const UrBandFit *fit, double frequency_hz);
