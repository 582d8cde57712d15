/* The scores of one pair (scalar mode) or one control point (matrix mode).
 * docs/method.md defines them. A score that the signals cannot support is NaN. */
#pragma once

#include <stddef.h>

enum { UR_REMAINDER_COUNT = 3 }; /* 10, 20 and 60 dB */

typedef struct {
    int speaker; /* from 0; -1 in matrix mode */
    int microphone;
    double matched_dr_db, matched_dr_early_db;
    double dr_db, dr_early_db; /* the paper's, which move with the filter's gain */
    double colouration_db;
    double pre_echo_db;
    double effort_db;
    double separation_db; /* matrix mode with several points only */
    double remainder_before_s[UR_REMAINDER_COUNT], remainder_after_s[UR_REMAINDER_COUNT];
} UrScore;

/* Values at the times start + n * step, in seconds. */
typedef struct {
    double start, step;
    size_t count;
    float *values;
} UrCurve;

/* What is plotted for one row of scores. */
typedef struct {
    /* Schroeder's integral in dB, both relative to the total energy before filtering. Time counts
     * from the direct arrival before, and from D after; so `decay_after` starts at -D. */
    UrCurve decay_before, decay_after;
} UrRowCurves;
