/* All that a set of simulated responses depends on, so that only changed pairs are redone. */
#pragma once

#include "scene/scene.h"

typedef struct {
    UrRoom room;
    UrSampling sampling;
    size_t speaker_count, microphone_count;
    UrVector speakers[UR_MAX_POINTS], microphones[UR_MAX_POINTS]; /* from the room's centre */
} UrLayout;

void ur_layout_of_scene(const UrScene *scene, UrLayout *layout);

/* Responses and the layout that they are of. All zero is an empty one. */
typedef struct {
    UrLayout layout;
    UrSignals *responses;
} UrSimulated;

/* Runs on each response that has just been simulated, from any thread. */
typedef void (*UrFinishResponse)(float *response, size_t speaker, size_t microphone,
                                 const void *data);

/* Brings `simulated` up to `layout`; if nothing changed, `responses` stays the same pointer.
 * `finish` may be NULL. Adds the pairs it simulates to `runs`. Cancelled, it changes nothing. */
bool ur_simulated_update(UrSimulated *simulated, const UrLayout *layout, UrFinishResponse finish,
                         const void *data, size_t *runs, const UrProgress *progress,
                         GError **error);
