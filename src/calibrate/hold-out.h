/* Which recordings a calibration fits, and which it keeps back to test the result. */
#pragma once

#include "scene/scene.h"

enum { UR_MAX_FITTED_PAIRS = 64 };

/* Every array has one flag for each pair. */
typedef struct {
    bool *fitted;   /* at least one */
    bool *held_out; /* none of those */
    /* Metres from the held-out pairs to the fitted ones, at their closest. NaN with no hold-out. */
    double distance;
    /* Whether the most distant point is held out, and which it is. */
    bool is_distant_point;
    UrPointKind kind;
    size_t index;
} UrSplit;

/* Splits the pairs that are `present`. Those beyond UR_MAX_FITTED_PAIRS are held out too, unless
 * they would bring the test of a distant point nearer. */
UrSplit ur_split_pairs(const UrScene *scene, UrHoldOut hold_out, const bool *present);
void ur_split_clear(UrSplit *split);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrSplit, ur_split_clear)
