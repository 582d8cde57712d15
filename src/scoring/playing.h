/* Filters played into a room's responses, in the frequency domain. */
#pragma once

#include "core/spectra.h"

typedef struct {
    UrSignals *responses; /* microphones × loudspeakers */
    UrSpectra *spectra;   /* theirs; NULL if they are too large to keep */
    size_t size;          /* of the transform */
} UrRoomPaths;

/* For filters of `filter_length` samples. The spectra of `before`, which may be NULL, are used
 * again if they are the same. */
UrRoomPaths *ur_room_paths_new(const UrSignals *responses, size_t filter_length, bool keep_spectra,
                               const UrRoomPaths *before);

/* The spectrum of one path. `scratch`, from core/buffer.h, holds it if the room's spectra do not.
 */
const float complex *ur_path_spectrum(const UrRoomPaths *room, size_t microphone, size_t speaker,
                                      float complex *scratch);

/* What one microphone hears of each input of `filters`, whose outputs feed the loudspeakers from
 * `first_speaker` on. */
UrSpectra *ur_play(const UrRoomPaths *room, size_t microphone, size_t first_speaker,
                   const UrSpectra *filters);
/* The same for one of the inputs. */
UrSpectra *ur_play_input(const UrRoomPaths *room, size_t microphone, size_t first_speaker,
                         const UrSpectra *filters, size_t input);

UR_DEFINE_SHARED(UrRoomPaths, ur_room_paths)
