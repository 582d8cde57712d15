/* How each stage of the pipeline is computed from its part of the scene and the stages before. */
#pragma once

#include "recordings/recordings.h"
#include "scene/stages.h"

typedef struct {
    UrScene *scene;
    void *values[UR_STAGE_COUNT]; /* of core/shared.h, by ur_stage_index */
    UrRecordingCache *files;
    bool keeps_stages; /* false if the steps of the inverse overwrite each other */
} UrStageValues;

static inline int ur_stage_index(UrStage stage)
{
    return g_bit_nth_lsf(stage, -1);
}

static inline void *ur_stage_value(const UrStageValues *values, UrStage stage)
{
    return values->values[ur_stage_index(stage)];
}

/* These can use their last value again when only the stages that they read have changed. */
#define UR_INCREMENTAL_STAGES (UR_STAGE_MODEL | UR_STAGE_STAND_IN | UR_STAGE_TRUTH_SPECTRA)

/* The stage's new value, once those that it reads are in `values`. NULL on failure. */
void *ur_stage_compute(UrStage stage, UrStageValues *values, const UrProgress *progress,
                       GError **error);
