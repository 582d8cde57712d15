/* What a scene says about calibration, what calibration has learned, and the sweet spot. */
#pragma once

#include "core/error.h"
#include "core/source-response.h"
#include "room/room.h"

/* What calibration must leave alone. */
typedef enum {
    UR_LOCK_WALLS = 1 << 0,
    UR_LOCK_ABSORPTION = 1 << 1,
    UR_LOCK_SPEAKERS = 1 << 2,
    UR_LOCK_MICROPHONES = 1 << 3,
    UR_LOCK_SPEED = 1 << 4,
    UR_LOCK_LATENCY = 1 << 5,
    UR_LOCK_POLARITY = 1 << 6,
    UR_LOCK_SOURCE = 1 << 7,
} UrLock;

typedef enum {
    UR_HOLD_OUT_DISTANT,
    UR_HOLD_OUT_PAIRS,
    UR_HOLD_OUT_SPEAKER,
    UR_HOLD_OUT_MICROPHONE,
    UR_HOLD_OUT_NONE,
} UrHoldOut;

typedef enum { UR_PLANE_XY, UR_PLANE_XZ, UR_PLANE_YZ } UrSweetPlane;

typedef struct {
    unsigned locks; /* UrLock */
    UrHoldOut hold_out;
    double wall_tolerance, point_tolerance; /* m */

    UrSourceFilter source;
    /* Sound that the model lacks, against the model's own power. NaN for none. */
    double unexplained_db[UR_BAND_COUNT];
    /* Seconds in which the share of the model's echoes that is real falls by e. NaN for never. */
    double trust_time[UR_BAND_COUNT];
    bool is_poor; /* the last calibration did not match the recordings */

    double sweet_band[2]; /* Hz */
    UrSweetPlane sweet_plane;
    double sweet_reach; /* m */
    double sweet_drift; /* K */
} UrFitSettings;

/* The rules between values. On failure `key` names a key of [source]. */
bool ur_fit_settings_check(const UrFitSettings *settings, const char **key, GError **error);

/* The source's filter, the unexplained sound, the trust times and whether the fit was poor. */
bool ur_fit_settings_has_learned(const UrFitSettings *settings);
void ur_fit_settings_forget(UrFitSettings *settings);
