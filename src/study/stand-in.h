/* The synthetic room that is scored against when there are no measurements: the scene's room with
 * seeded errors, walls that vary with frequency, absorbing air, a pistol-like pulse and noise. */
#pragma once

#include "study/setup.h"

/* A point's error depends on the seed and its own number alone, so it stays as others change. */
void ur_stand_in_setup(const UrScene *scene, UrSetup *setup);

/* A UrFinishResponse that adds the pulse and the noise; `data` is the UrScene. */
void ur_stand_in_finish(float *response, size_t speaker, size_t microphone, const void *data);
/* Whether that would do the same for both. */
bool ur_stand_in_same_finish(const UrStandIn *a, const UrStandIn *b);

/* NULL for an ideal impulse. Time 0 is sample 0. */
UrSignals *ur_stand_in_pulse(const UrScene *scene);
