/* Compares the pairs' direct sounds, to find wrong levels and polarities. */
#pragma once

#include "recordings/recordings.h"

/* Sets each present pair's `looks_reversed` and `level_db`. Its `factor` must be set. */
void ur_compare_pairs(UrRecordings *recordings, const UrSetup *setup);

/* The direct sound's energy in one channel of `excerpts`, whose peak is at sample `lead`. */
double ur_direct_energy(const UrSignals *excerpts, size_t channel, size_t lead);

/* For a pair that looks reversed: whether every pair of its microphone does, or else of its
 * loudspeaker, as when a cable is wired the wrong way. `culprit` gets which of the two. */
bool ur_find_reversed_point(const UrRecordings *recordings, const UrPairReport *report,
                            UrPointKind *culprit);
