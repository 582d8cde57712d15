/* Each pair's direct sound against the others'. */
#pragma once

#include "recordings/recordings.h"

/* Sets each present pair's `looks_reversed` and `level_db`. Its `factor` must be set. */
void ur_compare_pairs(UrRecordings *recordings, const UrScene *scene);

/* Of the direct sound in one channel of excerpts, whose peak is at sample `lead`. */
double ur_direct_energy(const UrSignals *excerpts, size_t channel, size_t lead);
