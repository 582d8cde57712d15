/* From a scene to the model that a fit takes, and back in the scene's own frame. */
#pragma once

#include "fit/fit.h"
#include "recordings/recordings.h"

/* For a scene that passes ur_check_fit_patterns. Free it. */
UrFitModel *ur_scene_fit_model(const UrScene *scene);

/* An array of UrFitPair: those that are present, by loudspeaker and then microphone. */
GArray *ur_scene_fit_pairs(const UrScene *scene, const UrRecordings *recordings);

/* A copy of `given` with the results of fitting `pairs` to `recordings`. What is locked stays
 * exactly as it was. */
UrScene *ur_fitted_scene(const UrScene *given, const UrFitModel *model, const GArray *pairs,
                         const UrRecordings *recordings);
