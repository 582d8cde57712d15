/* Simulated responses, kept with their setup so that a moved point redoes only its own pairs. */
#pragma once

#include "core/shared.h"
#include "room/setup.h"

typedef struct {
    UrSetup setup;
    UrSignals *responses;
    size_t fresh_pairs; /* those that were not taken from the simulation before */
} UrSimulated;

/* Runs on each response that has just been simulated, from any thread. */
typedef void (*UrFinishResponse)(float *response, const UrSampling *sampling, size_t speaker,
                                 size_t microphone, const void *data);

/* `before` differs from `setup` in its points alone. It and `finish` may be NULL. The result is
 * NULL if cancelled. */
UrSimulated *ur_simulated_new(const UrSetup *setup, const UrSimulated *before,
                              UrFinishResponse finish, const void *data,
                              const UrProgress *progress);

UR_DEFINE_SHARED(UrSimulated, ur_simulated)
