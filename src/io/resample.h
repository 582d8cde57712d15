/* Changes of sample rate, through soxr. Timing is kept: sample n comes out at n * rate / old rate.
 * The pass band is flat to 0.95 of the lower Nyquist frequency. A sharp pulse rings for about a
 * hundred samples (at the lower rate) each way, and what rings past either end is lost; pad a
 * signal that starts with its peak. Safe from any thread. */
#pragma once

#include "core/error.h"
#include "core/signals.h"

/* Both return a reference to `signals` itself if it already has that rate, and fail if the result
 * would be past UR_MAX_TOTAL_SAMPLES. */

/* For sound: a sine keeps its amplitude. */
UrSignals *ur_resample_audio(const UrSignals *signals, int rate, GError **error);

/* For an impulse response or a filter: it keeps its gain, so samples shrink as the rate grows. */
UrSignals *ur_resample_response(const UrSignals *signals, int rate, GError **error);

/* How many samples come out. */
size_t ur_resampled_length(size_t length, int old_rate, int rate);
