/* A room with its loudspeakers and microphones, as the computing core sees a scene. */
#pragma once

#include "core/limits.h"
#include "directions/transducer.h"
#include "room/simulate.h"

typedef struct {
    UrRoom room;
    UrSampling sampling;
    size_t speaker_count, microphone_count;
    UrVector speakers[UR_MAX_POINTS], microphones[UR_MAX_POINTS]; /* from the room's centre */
    size_t nearest[UR_MAX_POINTS]; /* the loudspeaker nearest to each microphone */
    UrTransducer speaker_patterns[UR_MAX_POINTS], microphone_patterns[UR_MAX_POINTS];
} UrSetup;

/* When the direct sound arrives, in samples after emission. */
static inline double ur_setup_arrival(const UrSetup *setup, size_t speaker, size_t microphone)
{
    return ur_distance(setup->speakers[speaker], setup->microphones[microphone]) /
           setup->room.speed * setup->sampling.rate;
}
