/* A truth's responses before `evaluation.band` limits them, and what the listening scores keep of
 * them. Those scores need them whole, since the band's zero-phase filter rings ahead of the sound.
 * Each part is worked out when first asked for. Safe from any thread. */
#pragma once

#include "scoring/listening.h"
#include "scoring/playing.h"

typedef struct UrWholeBand UrWholeBand;

UrWholeBand *ur_whole_band_new(const UrSignals *responses);
void ur_whole_band_free(UrWholeBand *whole);

/* One channel played plain. Its direct sound comes at sample `arrival`. */
UrHeard ur_whole_band_plain(UrWholeBand *whole, size_t channel, double arrival);

/* Paths with the same size of transform as `limited`, so that both can play the same spectra. */
UrRoomPaths *ur_whole_band_paths(UrWholeBand *whole, const UrRoomPaths *limited);
