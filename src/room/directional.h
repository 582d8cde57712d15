/* Image-source responses of loudspeakers and microphones that have patterns. */
#pragma once

#include "directions/transducer.h"
#include "room/simulate.h"

/* A loudspeaker, and the channels at one point: at most UR_MAX_SET, and alike but for `channel`.
 * A measured pattern's rate is a multiple of the simulation's. */
typedef struct {
    UrVector speaker, microphone;
    const UrTransducer *sender, *receivers;
    size_t count;
} UrDirectedPair;

/* As ur_simulate_pair, whose very samples it gives if no pattern is in play. It writes one response
 * for each channel. The channels share most of the work. */
void ur_simulate_set(const UrRoom *room, const UrSampling *sampling, const UrDirectedPair *pair,
                     const UrProgress *progress, float *const *responses);
