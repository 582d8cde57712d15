/* All that a set of simulated responses depends on, so that only changed pairs are redone. */
#pragma once

#include "scene/scene.h"

typedef struct {
    UrRoom room;
    UrSampling sampling;
    size_t speaker_count, microphone_count;
    UrVector speakers[UR_MAX_POINTS], microphones[UR_MAX_POINTS]; /* from the room's centre */
} UrSetup;

void ur_setup_of_scene(const UrScene *scene, UrSetup *setup);

/* Responses and the setup that they are of. All zero is an empty one. */
typedef struct {
    UrSetup setup;
    UrSignals *responses;
} UrSimulated;

/* Runs on each response that has just been simulated, from any thread. */
typedef void (*UrFinishResponse)(float *response, size_t speaker, size_t microphone,
                                 const void *data);

/* Brings `simulated` up to `setup`; if nothing changed, `responses` stays the same pointer.
 * `finish` may be NULL. Adds the pairs it simulates to `runs`. Cancelled, it changes nothing. */
bool ur_simulated_update(UrSimulated *simulated, const UrSetup *setup, UrFinishResponse finish,
                         const void *data, size_t *runs, const UrProgress *progress,
                         GError **error);
