/* What the scene's filters still achieve when the listener moves or turns, or the air warms or
 * cools. The filters stay those of the design point. The room that they play into is the model
 * itself, with all microphones moved together, like the ears of one head; recordings play no part.
 * For a method that has listeners, these move instead, and hear predicted responses.
 * The [sweet-spot] section of the scene gives the band, the plane and the ranges. */
#pragma once

#include "study/pipeline.h"

/* The paper's head tracker is good to this many metres. */
#define UR_TRACKER_ERROR_M 0.08

enum {
    UR_SWEET_MAP_SIDE = 21, /* odd, so that the design point is the middle cell */
    UR_SWEET_DISTANCES = 16,
    UR_SWEET_DRIFTS = 17,
    UR_SWEET_TURNS = 19,
};

/* Means over the rows of scores. NaN where a microphone would leave the room; separation is also
 * NaN in scalar mode and for a single microphone. */
typedef struct {
    double matched_dr_db, separation_db, clarity_gain_db;
} UrSweetScore;

/* A plain value. */
typedef struct UrSweetSpot {
    double band[2];                    /* Hz, as used */
    int axes[2];                       /* of the map, across and up: 0 for x, 1 for y, 2 for z */
    double offsets[UR_SWEET_MAP_SIDE]; /* m, ascending, evenly spaced */
    UrSweetScore map[UR_SWEET_MAP_SIDE][UR_SWEET_MAP_SIDE]; /* [up][across] */

    /* In metres, ascending from 0, closer together near it. One is exactly UR_TRACKER_ERROR_M. */
    double distances[UR_SWEET_DISTANCES];
    size_t tracker_index;
    /* Over directions in all three dimensions. */
    UrSweetScore mean[UR_SWEET_DISTANCES], worst[UR_SWEET_DISTANCES], best[UR_SWEET_DISTANCES];

    double drifts[UR_SWEET_DRIFTS]; /* kelvin, ascending, 0 in the middle */
    UrSweetScore drifted[UR_SWEET_DRIFTS];

    /* Degrees to the left, ascending, 0 in the middle; see scene/heads.h. The scores are NaN if
     * there is nothing to turn. */
    double turns[UR_SWEET_TURNS];
    UrSweetScore turned[UR_SWEET_TURNS];

    bool lacks_moves; /* the map and the distances are NaN */
} UrSweetSpot;

/* Takes seconds: run it off the main thread, with a fork of the pipeline. Fails as that does. */
bool ur_sweet_spot_compute(UrSweetSpot *spot, UrPipeline *pipeline, const UrScene *scene,
                           const UrProgress *progress, GError **error);
/* Only the drifts and the turns, which are a twentieth of the work. */
bool ur_sweet_spot_compute_in_place(UrSweetSpot *spot, UrPipeline *pipeline, const UrScene *scene,
                                    const UrProgress *progress, GError **error);
