/* The patterns of a scene that is calibrated, and the loudspeakers' as a fit finds them. */
#pragma once

#include "calibrate/hold-out.h"

/* Fails if a file cannot be read, or a point with recordings has a measured pattern. */
bool ur_check_fit_patterns(const UrScene *scene, GError **error);

/* A copy in which the omnidirectional loudspeakers of `pairs` (of UrFitPair) are two-way ones. */
UrScene *ur_with_two_way_speakers(const UrScene *given, const GArray *pairs);

/* Gives a loudspeaker that the test left out its aim from the whole fit, and the mean directivity
 * of the test's other two-way loudspeakers. */
void ur_direct_held_out_speaker(UrScene *test, const UrScene *whole, size_t speaker);
