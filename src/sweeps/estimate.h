/* Rebuilds the sweep that was played from its recording alone. */
#pragma once

#include "acoustics/sweep-track.h"
#include "core/signals.h"

/* The sweep whose pace makes the direct sound sharpest, and whose phase leaves least ahead of it.
 * Its level and polarity cannot be known: the amplitude is 0.5, and the direct sound comes out
 * positive. `track` is that of the recording's channel. */
UrSignals *ur_estimate_sweep(const UrSignals *recording, size_t channel, const UrSweepTrack *track);
