/* Built-in sounds with silences in them, in which reverberation is easy to hear. */
#pragma once

#include "core/signals.h"

typedef enum { UR_SOUND_PLUCKS, UR_SOUND_CLAPS } UrDemoSound;

/* One channel of a few seconds; always the same. */
UrSignals *ur_demo_sound_new(UrDemoSound sound, int rate);
