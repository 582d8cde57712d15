/* From what a pattern's file holds to a measured pattern. Errors give only the cause. */
#pragma once

#include "core/error.h"
#include "directions/measured.h"

enum { UR_MAX_PATTERN_DIRECTIONS = 70000 }; /* every degree of the sphere */

bool ur_check_directions(const UrVector *directions, size_t count, GError **error);

/* Both take `count` rising frequencies, and write one channel of `responses`: the minimum-phase
 * response of levels in dB, of which some but not all may be NaN; or a transfer function's, with
 * time 0 at the middle. */
void ur_response_of_levels(const double *hz, const double *db, size_t count,
                           const UrSignals *responses, size_t channel);
void ur_response_of_transfer(const double *hz, const float complex *values, size_t count,
                             const UrSignals *responses, size_t channel);
/* Room for such responses. NULL if there are too many. */
UrSignals *ur_pattern_responses_new(size_t directions, size_t channels, int rate, GError **error);
