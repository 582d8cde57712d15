/* The last correction of an input's tone, and the limits on its filters' gain. Gains are powers,
 * one for each node. */
#pragma once

#include "causal/input-plan.h"

/* The gain that takes the expected `power` to the target's. */
void ur_level_shortfall(const UrInputPlan *plan, const UrNodeSums *power, int rounds, double *gain);

/* The highest power in a filter's spectrum, which has the bins of `size`, about each node. */
void ur_level_peaks(const UrInputPlan *plan, const float complex *spectrum, size_t size,
                    double *peaks);
/* Lowers `gain` smoothly, until no player's `peaks` pass the limit on the boost, or 0 dB outside
 * its band. Returns the highest of them that is left. */
double ur_level_limit(const UrInputPlan *plan, double (*peaks)[UR_MAX_NODES], double *gain);
