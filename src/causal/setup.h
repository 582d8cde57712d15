/* What the causal inverse is told about a room. Positions count from the room's centre, or from
 * anywhere if there is no model; z is up. No loudspeaker stands on a microphone or a listener. */
#pragma once

#include "core/signals.h"
#include "directions/transducer.h"
#include "room/room.h"

/* The filters should hold throughout this ball. */
typedef struct {
    UrVector position;
    double radius; /* m; may be 0 */
    UrTransducer pattern;
} UrListeningBall;

/* A room to simulate, and how far to believe it. Zeros in the last three trust it wholly. */
typedef struct {
    UrRoom room;
    double highpass;                   /* Hz, as in UrSampling */
    const UrSourceFilter *source;      /* NULL for an ideal one */
    double position_error;             /* m */
    double fading[UR_BAND_COUNT];      /* 1 / trust time: exp(-fading t) of an echo is real */
    double unexplained[UR_BAND_COUNT]; /* power that the model lacks, over its own */
} UrRoomModel;

typedef struct {
    int rate;      /* Hz */
    size_t length; /* samples of each response that count */
    double speed;  /* of sound, m/s; it overrides the model's */
    double drift;  /* K by which the air may differ from when it was recorded */

    size_t speaker_count, microphone_count, listener_count; /* microphones may be 0 */
    const UrVector *speakers, *microphones;
    const UrListeningBall *listeners;

    /* Either, both or neither may be NULL. Recordings are microphones × loudspeakers, at `rate`
     * and of any length, and their sample 0 is emission. */
    const UrRoomModel *model;
    const UrSignals *recordings;
    const bool *present; /* for each channel of `recordings`; NULL if all are */

    const UrTransducer *speaker_patterns, *microphone_patterns; /* NULL if all are plain */
} UrFieldSetup;
