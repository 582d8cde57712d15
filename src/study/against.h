/* What a scene's filters are scored against: recordings, the stand-in or the model itself. */
#pragma once

#include "recordings/recordings.h"
#include "scoring/truth.h"
#include "study/simulated.h"

/* From recordings, or from a simulation that is played through `source` first. `stand_in` is NULL
 * for the model. */
UrTruth *ur_truth_of_recordings(const UrRecordings *recordings, const UrSetup *setup,
                                const UrScoring *scoring);
UrTruth *ur_truth_of_simulation(const UrSimulated *simulated, const UrStandIn *stand_in,
                                const UrSourceFilter *source, const UrScoring *scoring);

/* As JSON has it: "measured", "synthetic" or "model". */
const char *ur_against_word(UrAgainst against);
/* For people, translated: "measured", "synthetic stand-in" or "the model itself". */
const char *ur_against_label(UrAgainst against);
