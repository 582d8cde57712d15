/* Parts of signals. A signal is silent outside its length. */
#pragma once

#include "core/signals.h"

/* Every channel, or one, from sample `from` on. */
UrSignals *ur_excerpt(const UrSignals *signals, gint64 from, size_t length);
UrSignals *ur_excerpt_channel(const UrSignals *signals, size_t channel, gint64 from, size_t length);

/* The largest sample of a channel that lies within `reach` of `centre`. */
gint64 ur_peak_near(const UrSignals *signals, size_t channel, gint64 centre, size_t reach);
/* In the first channel: a direct sound, which a reflection may outdo. */
gint64 ur_first_strong_peak(const UrSignals *signal);

/* Fades the first and the last samples in and out, along half a cosine. */
void ur_fade_ends(float *samples, size_t length, size_t fade_in, size_t fade_out);

/* result[n] = signals(n × step), for a step near 1. It is flat to 0.95 of half the rate. */
UrSignals *ur_read_at_pace(const UrSignals *signals, double step);
