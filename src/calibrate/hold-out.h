/* Which recordings a calibration fits, and which it keeps back to test the result. */
#pragma once

#include "fit/fit.h"
#include "scene/scene.h"

enum { UR_MAX_FITTED_PAIRS = 64 };

typedef enum {
    UR_PAIRS_FITTED,
    UR_PAIRS_HELD_OUT, /* scored by a fit that did not have them */
    UR_PAIRS_UNUSED,   /* beyond UR_MAX_FITTED_PAIRS, and no part of the test */
    UR_PAIR_GROUP_COUNT
} UrPairGroup;

typedef struct {
    UrPairGroup *groups; /* for each pair; at least one is fitted. Free them. */
    /* Metres from the held-out pairs to the fitted ones, at their closest. NaN with no hold-out. */
    double distance;
    /* Whether the most distant point is held out, and which it is. */
    bool is_distant_point;
    UrPointKind kind;
    size_t index;
} UrSplit;

/* Splits an array of UrFitPair. Those beyond UR_MAX_FITTED_PAIRS are held out too, unless
 * they would bring the test of a distant point nearer. */
UrSplit ur_split_pairs(const UrScene *scene, UrHoldOut hold_out, const GArray *pairs);
/* Holds out the pairs of one microphone, unless it has them all. */
UrSplit ur_split_microphone(const UrScene *scene, size_t microphone, const GArray *pairs);
