/* A synthetic room with four loudspeakers and a cluster of microphones, for the causal inverse.
 * The room is the truth, so it can be heard at points that no microphone recorded. */
#pragma once

#include "causal/design.h"
#include "core/butterworth.h"

enum { UR_TEST_SPEAKERS = 4, UR_TEST_MICROPHONES = 6 };

/* Change any member, and then call ur_test_record. */
typedef struct {
    UrRoomModel truth;
    UrVector speakers[UR_TEST_SPEAKERS], microphones[UR_TEST_MICROPHONES];
    UrButterworth drivers[UR_TEST_SPEAKERS]; /* each loudspeaker's own response */
    UrListeningBall listeners[2];            /* the first is amid the microphones */
    bool present[UR_TEST_SPEAKERS * UR_TEST_MICROPHONES];
    UrCausalRole roles[UR_TEST_SPEAKERS];
    UrSignals *recordings;
    UrFieldSetup setup;
    UrCausalSettings settings;
} UrTestRecordedRoom;

UrTestRecordedRoom *ur_test_recorded_room_new(void);
void ur_test_recorded_room_free(UrTestRecordedRoom *room);
void ur_test_record(UrTestRecordedRoom *room);

/* Both stages. */
UrSignals *ur_test_design(const UrTestRecordedRoom *room);
/* The true responses at a point, 1 × loudspeakers. */
UrSignals *ur_test_responses_at(const UrTestRecordedRoom *room, UrVector point);
/* What an input becomes through filters and such responses. */
UrSignals *ur_test_play_through(const UrSignals *responses, const UrSignals *filters, size_t input);
UrSignals *ur_test_hear(const UrTestRecordedRoom *room, const UrSignals *filters, size_t input,
                        UrVector point);

/* The mean power of a channel's spectrum from `low_hz` to `high_hz`, in dB. */
double ur_test_band_db(const UrSignals *signals, size_t channel, double low_hz, double high_hz);
/* Clarity in dB, as a mean over the octaves from 125 to 500 Hz. */
double ur_test_clarity_db(const UrSignals *signals, size_t channel, double due);
/* Its gain at the first listener, for the first input against the first loudspeaker, which is the
 * nearest. */
double ur_test_clarity_gain_db(const UrTestRecordedRoom *room, const UrSignals *filters);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrTestRecordedRoom, ur_test_recorded_room_free)
