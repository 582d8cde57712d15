/* The pipeline's stage that supplies what filters are scored against. */
#pragma once

#include "inverse/spectra.h"
#include "study/setup.h"
#include "study/truth.h"

/* All zero is an empty stage. */
typedef struct {
    UrTruth *truth;
    size_t runs;

    UrScene *scene;    /* that the truth was made for */
    UrSignals *source; /* the responses that it was made from */
    UrSpectra *spectra;
    UrSimulated stand_in;
    UrStandIn stand_in_settings;
    UrRecordingCache *recording_cache;
    bool is_fork;
} UrTruthStage;

void ur_truth_stage_fork(const UrTruthStage *stage, UrTruthStage *fork);
void ur_truth_stage_clear(UrTruthStage *stage);

/* `model` is needed only by a scene that is scored against it. */
bool ur_truth_stage_update(UrTruthStage *stage, const UrScene *scene, const UrSignals *model,
                           const UrProgress *progress, GError **error);
/* Borrowed. */
const UrSpectra *ur_truth_stage_spectra(UrTruthStage *stage, size_t size);
