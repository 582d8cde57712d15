/* Interpolation needs microphones of one sensitivity and polarity, and real ones differ. */
#pragma once

#include "causal/setup.h"
#include "causal/tiling.h"

/* Scales each microphone's spectra, which are NULL for missing pairs, to agree with the others. */
void ur_match_microphones(const UrFieldSetup *setup, const UrTiling *tiling,
                          float complex *const *spectra);
