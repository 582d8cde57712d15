/* The filters of one input in one subband. */
#pragma once

#include "causal/input-plan.h"

typedef struct {
    size_t taps;                            /* at the subband's rate, from the plan's `start` */
    float complex *filters[UR_MAX_PLAYERS]; /* NULL for a player that has no part here */
    UrNodeSums power; /* that the listeners are expected to get, under the crossover's weights */
} UrBandFilters;

/* `result` starts as zeros. If cancelled, it holds poorer filters. */
void ur_design_band(const UrInputPlan *plan, size_t subband, const UrProgress *progress,
                    UrBandFilters *result);
void ur_band_filters_clear(UrBandFilters *result);
