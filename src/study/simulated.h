/* Simulated responses, kept with their setup so that a moved point redoes only its own pairs. */
#pragma once

#include "core/shared.h"
#include "room/setup.h"

typedef struct {
    UrSetup setup;
    UrSignals *responses;
    size_t fresh_pairs; /* those that were not taken from the simulation before */
} UrSimulated;

/* Whether two microphones are channels of one pattern at one point. */
bool ur_setup_are_one_set(const UrSetup *setup, size_t a, size_t b);

/* Runs on each response that has just been simulated, from any thread. */
typedef void (*UrFinishResponse)(float *response, const UrSampling *sampling, size_t speaker,
                                 size_t microphone, const void *data);

/* `before` differs from `setup` in its points and their patterns alone. It and `finish` may be
 * NULL. The result is NULL if cancelled. */
UrSimulated *ur_simulated_new(const UrSetup *setup, const UrSimulated *before,
                              UrFinishResponse finish, const void *data,
                              const UrProgress *progress);

UR_DEFINE_SHARED(UrSimulated, ur_simulated)
