/* How large a region the recordings support, and where to measure next. A point counts as known
 * where the microphones' positions leave at most a quarter of a diffuse field's power unknown. */
#pragma once

#include "causal/setup.h"

#define UR_COVERAGE_HZ 500.0

typedef struct {
    /* Of the largest ball about the listener that is known at UR_COVERAGE_HZ, in m. 0 if none. */
    double radius;
    /* Up to here the listener's own ball is known. 0 if nothing is; at most half the rate. */
    double top_hz;
    /* The place in or near the ball where one more microphone would tell most. */
    UrVector next;
} UrCoverage;

/* Reads only positions and which pairs are present, so it is quick. */
UrCoverage ur_coverage(const UrFieldSetup *setup, size_t listener);
