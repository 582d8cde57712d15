/* Finding the direct sound in a recording. */
#pragma once

#include "core/signals.h"

/* The first strong peak in channel 0, of either sign, to a fraction of a sample. It may be as much
 * as 20 dB weaker than a reflection, and follow noise, pre-ringing or any length of silence. */
double ur_find_direct_sound(const UrSignals *response);
