#pragma once

#include "scoring/score.h"

/* The paper's local mean-squared error E_ms, over intervals of `interval` seconds, against the time
 * at which each starts. NaN where either signal is silent. The caller frees `values`. */
UrCurve ur_local_error(const float *model, const float *truth, size_t length, int rate,
                       double interval);
