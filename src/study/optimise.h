#pragma once

#include "study/pipeline.h"

typedef enum {
    UR_GOAL_MATCHED_DR,
    /* The best verdict, and with it the most clarity. It may move D too, since only a short delay
     * keeps the paper's filters from sounding early. */
    UR_GOAL_CLARITY,
} UrGoal;

/* A copy of the scene with the β, and for the windowed method the τ, that serve the goal best;
 * never worse than the scene's own. A method that designs for listeners reads neither, so there
 * only D may move. Fails as the pipeline does. */
UrScene *ur_optimise(UrPipeline *pipeline, const UrScene *scene, UrGoal goal,
                     const UrProgress *progress, GError **error);
