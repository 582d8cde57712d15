/* The time that passes in a recording before the sound is emitted. */
#pragma once

#include "recordings/recordings.h"

/* The value that most of `offsets` agree on, to within `tolerance`. Unlike a median, it stays put
 * when half of them scatter, as they do when one of two microphones is moved. */
double ur_consensus(const double *offsets, size_t count, double tolerance);

/* Sets the common latency, and for each present pair its latency (if that is still NaN), its
 * lateness and `disagrees`. */
void ur_find_latencies(UrRecordings *recordings, const UrScene *scene);

/* The lateness that the pairs which agree with their positions share, in seconds. */
double ur_common_lateness(const UrRecordings *recordings, const UrScene *scene);
