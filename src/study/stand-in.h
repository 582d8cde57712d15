/* The synthetic room that is scored against when there are no measurements: the scene's room with
 * seeded errors, walls that vary with frequency, absorbing air, a pistol-like pulse and noise. */
#pragma once

#include "room/setup.h"
#include "scene/parts.h"

/* A point's error depends on the seed and its own number alone, so it stays as others change. */
UrSetup ur_stand_in_setup(const UrStandIn *stand_in, const UrSetup *model);

/* A UrFinishResponse that adds the pulse and the noise; `data` is the UrStandIn. */
void ur_stand_in_finish(float *response, const UrSampling *sampling, size_t speaker,
                        size_t microphone, const void *data);

/* NULL for an ideal impulse. Time 0 is sample 0. */
UrSignals *ur_stand_in_pulse(const UrStandIn *stand_in, int rate);
