#pragma once

#include "causal/kriging.h"
#include "causal/speaker-field.h"

/* For each node, the kernel under which the recorded echoes are most likely. `speakers` has an
 * entry for every loudspeaker. */
void ur_fit_kernels(const UrSpeakerField *speakers, UrKernel kernels[UR_MAX_NODES]);
