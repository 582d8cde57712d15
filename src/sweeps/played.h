/* What an excitation holds: one sweep, or a series of them on one or more channels, perhaps between
 * timing chirps. */
#pragma once

#include "acoustics/sweep-track.h"
#include "core/signals.h"

typedef struct {
    size_t channel, begin, end;
} UrSound;

typedef struct {
    UrSignals *whole;
    UrSignals *single; /* one channel, in which only the first sweep sounds, at its own time */
    bool is_sweep;     /* otherwise `single` is the loudest channel, and the rest is not set */
    UrSweepLaw law;
    double origin; /* of the first sweep, as in UrSweepTrack */
    size_t sweep_count, chirp_count;
    UrSound sweeps[UR_MAX_SWEEPS];
    UrSound chirps[2]; /* the first and the last */
} UrPlayed;

/* False if the excitation is silent or not finite. */
bool ur_played_init(UrPlayed *played, const UrSignals *excitation);
void ur_played_clear(UrPlayed *played);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrPlayed, ur_played_clear)
