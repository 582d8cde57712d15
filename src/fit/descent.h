/* Levenberg–Marquardt minimisation for one choice of windows. The cost is twice the negative log
 * posterior: the subbands' residuals, and priors centred on the starting values. */
#pragma once

#include "fit/band-fit.h"

typedef struct {
    UrProblem *problem;
    size_t band_count;
    UrBandFit *bands[UR_BAND_COUNT]; /* those that take part; the highest, and slowest, first */
    double cost;                     /* of the problem's values */
} UrDescent;

/* `spans` are seconds after the direct sound; 0 leaves a band out. `floor` is as for
 * ur_band_fit_weigh. Also estimates each pair's gain and polarity anew. */
UrDescent ur_descent_begin(UrProblem *problem, const double spans[UR_BAND_COUNT], double floor);
void ur_descent_clear(UrDescent *descent);

/* The cost of other values. */
double ur_descent_try(const UrDescent *descent, const double *values);

/* Moves the problem's values downhill until little is gained, or until cancelled. */
void ur_descent_run(UrDescent *descent, int most_steps);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrDescent, ur_descent_clear)
