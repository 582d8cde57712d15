/* Synthetic recordings of sweeps. All signals are mono, and made without the code under test. */
#pragma once

#include "sweeps/responses.h"

enum { UR_TEST_SWEEP_RATE = 24000 };

typedef struct {
    double seconds, low_hz, high_hz;
    double ppm; /* by which the clock that samples it runs fast */
    bool is_linear;
} UrTestSweep;

#define UR_TEST_SWEEP ((UrTestSweep){2, 20, 11000})

static inline size_t ur_test_samples(double seconds)
{
    return (size_t)lround(seconds * UR_TEST_SWEEP_RATE);
}

UrSignals *ur_test_sweep(UrTestSweep sweep);
/* A direct sound of 0.3 at sample 0, and half a second of a decay whose T60 is 0.4 s. */
UrSignals *ur_test_decay(guint32 seed);
/* Faint noise, into which the next function plays. */
UrSignals *ur_test_tape(double seconds);
/* Adds `played`, through `room` unless that is NULL, from sample `at` on. */
void ur_test_sound(UrSignals *tape, const UrSignals *played, const UrSignals *room, size_t at);
UrSignals *ur_test_two_channels(const UrSignals *first, const UrSignals *second);

/* Asserts that it is done. `lead` is as in UrSweepOptions. */
UrSweepResponses ur_test_responses(const UrSignals *recording, const UrSignals *excitation,
                                   double lead);
/* How far a response is from `room`, with its direct sound at `at`, under 4 kHz; in dB. */
double ur_test_room_error_db(const UrSignals *response, size_t at, const UrSignals *room);
/* Its warnings, a line each. */
char *ur_test_sweep_warnings(const UrSweepResponses *result);
