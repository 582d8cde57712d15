/* Levenberg and Marquardt's descent over one choice of windows, with a pull towards the values
 * that the scene gave. */
#pragma once

#include "calibrate/band-fit.h"

typedef struct {
    UrProblem *problem;
    UrBandFit *bands[UR_BAND_COUNT]; /* NULL where a band takes no part */
    double cost;                     /* of the problem's values */
} UrDescent;

/* `spans` are seconds after the direct sound; 0 leaves a band out. `floor` is as for
 * ur_band_fit_weigh. Also sets each pair's gain and polarity afresh. */
UrDescent ur_descent_begin(UrProblem *problem, const double spans[UR_BAND_COUNT], double floor);
void ur_descent_clear(UrDescent *descent);

double ur_descent_try(const UrDescent *descent, const double *values);

/* Moves the problem's values downhill until little is gained, or until cancelled. */
void ur_descent_run(UrDescent *descent, int most_steps);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrDescent, ur_descent_clear)
