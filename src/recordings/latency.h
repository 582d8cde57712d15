/* The time that passes in a recording before the sound is emitted. */
#pragma once

#include "recordings/recordings.h"

/* The median of the `offsets` within `tolerance` of their mode, which a triangular kernel density
 * estimate finds. Unlike a plain median, it holds when half of them scatter, as they do when one of
 * two microphones is moved. */
double ur_consensus(const double *offsets, size_t count, double tolerance);

/* The seconds by which a present pair's direct sound was recorded later than the positions say. */
double ur_pair_offset(const UrPairReport *report, const UrSetup *setup);

/* Pairs with the same number share a latency under `align`. It is less than the count of pairs. */
size_t ur_latency_group(const UrRecordings *recordings, size_t pair, UrAlign align);

/* Sets the common latency, and for each present pair its latency (if that is still NaN), its
 * lateness and `disagrees`. */
void ur_find_latencies(UrRecordings *recordings, const UrSetup *setup,
                       const UrConditioning *conditioning);

/* The median lateness, in seconds, of the pairs that agree with their positions. */
double ur_common_lateness(const UrRecordings *recordings);
