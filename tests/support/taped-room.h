/* A generated room, and the scene that someone with a tape measure would write for it. */
#pragma once

#include "scene/scene.h"

#define UR_TEST_LATENCY_S 0.0125

/* Two loudspeakers and two microphones at 4 kHz, with the origin in a corner. */
UrScene *ur_test_true_room(void);

/* Records every pair of `room` into the test's folder: late by UR_TEST_LATENCY_S, through a
 * loudspeaker that lacks bass, with a little noise. `reversed` is a pair wired the other way round,
 * or -1. Returns the scene with those measurements, its lengths about a centimetre off, its air
 * too cold and its walls all alike. */
UrScene *ur_test_tape_room(const UrScene *room, int reversed);
