/* The expected error in the listeners' balls, as rows and penalties of a Wiener–Hopf problem. */
#pragma once

#include "causal/band-frame.h"

/* At the listeners who should hear the input. */
void ur_add_wanted_error(UrBandFrame *frame);
/* At those who should hear nothing. */
void ur_add_crosstalk(UrBandFrame *frame);
