/* Filters played into a room's responses, in the frequency domain. */
#pragma once

#include "inverse/spectra.h"

typedef struct {
    const UrSignals *responses; /* microphones × loudspeakers */
    const UrSpectra *spectra;   /* theirs; NULL if they are too large to keep */
    size_t size;                /* of the transform */
} UrRoomPaths;

/* The spectrum of one path. `scratch`, from core/buffer.h, holds it if the room's spectra do not.
 */
const float complex *ur_path_spectrum(const UrRoomPaths *room, size_t microphone, size_t speaker,
                                      float complex *scratch);

/* What one microphone hears of each input of `filters`, whose outputs feed the loudspeakers from
 * `first_speaker` on. */
UrSpectra *ur_play(const UrRoomPaths *room, size_t microphone, size_t first_speaker,
                   const UrSpectra *filters);
