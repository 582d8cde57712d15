/* The robust inverse as a stage of the pipeline. */
#pragma once

#include "inverse/robust-belief.h"
#include "scene/scene.h"

UrDoubt ur_scene_doubt(const UrScene *scene);

/* Keeps what does not depend on β between calls. For one thread at a time. */
typedef struct UrRobustStage UrRobustStage;

UrRobustStage *ur_robust_stage_new(void);
void ur_robust_stage_free(UrRobustStage *stage);

/* The non-causal inverse of the scene's `responses`, laid out as UrResult's `inverse`, at least
 * twice as long as the responses and as the filter. Returns a reference: while nothing changes
 * that it depends on, to the same signals, at once. NULL if cancelled. After `overwrite`, the stage
 * can only be freed. */
UrSignals *ur_robust_stage_run(UrRobustStage *stage, const UrScene *scene,
                               const UrSignals *responses, bool overwrite,
                               const UrProgress *progress);
