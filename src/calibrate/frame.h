/* Sound cannot tell a room from the same room shifted, so a fit leaves its frame to the priors.
 * But people measure where they listen from the microphones. */
#pragma once

#include "fit/fit.h"
#include "scene/scene.h"

/* Shifts walls and points together, so that the centroid of the microphones in `pairs` (of
 * UrFitPair) is where `given` has it. Does nothing if any of them is locked. */
void ur_keep_microphones_frame(UrFitModel *model, const UrScene *given, const GArray *pairs);

/* Moves each listener of `fitted` as the microphones near it have moved since `given`. */
void ur_move_listeners_with_microphones(UrScene *fitted, const UrScene *given);
