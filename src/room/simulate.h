/* Image-source responses. Sample 0 is emission, and a pulse from distance d has amplitude 1 / d. */
#pragma once

#include "core/progress.h"
#include "core/signals.h"
#include "room/room.h"

typedef struct {
    int rate;        /* Hz */
    size_t length;   /* samples */
    double highpass; /* Hz; 0 turns it off */
} UrSampling;

/* Writes sampling->length samples, unless cancelled. Both points lie in the room, and apart.
 * Safe from any thread; the result depends on nothing but the arguments. */
void ur_simulate_pair(const UrRoom *room, const UrSampling *sampling, UrVector speaker,
                      UrVector microphone, const UrProgress *progress, float *response);

/* The same, visiting every image: the time grows with the cube of the length. */
void ur_simulate_pair_plain(const UrRoom *room, const UrSampling *sampling, UrVector speaker,
                            UrVector microphone, const UrProgress *progress, float *response);

/* A matrix of microphones by loudspeakers, on all threads. NULL if cancelled. */
UrSignals *ur_simulate(const UrRoom *room, const UrSampling *sampling, const UrVector *speakers,
                       size_t speaker_count, const UrVector *microphones, size_t microphone_count,
                       const UrProgress *progress);
