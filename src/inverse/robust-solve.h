/* The filter with the least expected error, H = (ḠᴴḠ + P + βI)⁻¹ Ḡᴴ (the multichannel Wiener
 * solution), levelled so that the expected output keeps the tone of the unfiltered room. */
#pragma once

#include "inverse/expected-response.h"

/* β is relative to the power at each frequency. In scalar mode every direct sound is a reference;
 * in matrix mode, one for each microphone. Where nothing is predictable, and outside the working
 * band, H only takes back the reference's delay. With `overwrite`, H takes the place of the mean.
 */
UrSpectra *ur_robust_solve(const UrExpectedResponse *expected, const UrDesign *design,
                           bool overwrite);

/* 1 inside the working band, falling to 0 within a third of an octave outside it. */
float ur_working_share(const double band[2], double frequency_hz);
