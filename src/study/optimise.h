#pragma once

#include "study/pipeline.h"

/* A copy of the scene with the β, and for the windowed method the τ, that give the best mean
 * matched DR; never worse than the scene's own. Fails as the pipeline does. */
UrScene *ur_optimise(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                     GError **error);
