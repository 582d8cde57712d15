/* The filter with the least expected error, H = (ḠᴴḠ + P + βI)⁻¹ Ḡᴴ, levelled so that the expected
 * output keeps the tone of the unfiltered room. */
#pragma once

#include "inverse/robust-belief.h"
#include "inverse/robust-settings.h"
#include "inverse/solve.h"

/* β is relative to the power at each frequency. In scalar mode every direct sound is an anchor; in
 * matrix mode, one for each microphone. Where nothing is trusted, and outside the working band, H
 * only takes back the anchor's delay. With `overwrite`, H takes the place of the mean. */
UrSpectra *ur_robust_solve(const UrBelief *belief, UrMode mode, double beta,
                           const UrRobustSettings *settings, bool overwrite);

/* 1 inside the working band, falling to 0 within a third of an octave outside it. */
float ur_working_share(const double band[2], double frequency_hz);
