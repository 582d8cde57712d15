/* Scene → responses → filters → outputs → scores, each stage cached by its inputs.
 * A pipeline is for one thread at a time. Each call validates the scene, and fails on an invalid
 * one, on one that the memory cannot hold, or when cancelled. All return references. */
#pragma once

#include "inverse/stage.h"
#include "study/result.h"

typedef struct UrPipeline UrPipeline;

/* With large responses the first keeps only what a result needs; the second keeps every stage for
 * as long as the memory has room. */
UrPipeline *ur_pipeline_new(void);
UrPipeline *ur_pipeline_new_interactive(void);
/* A second pipeline that starts with what the first has cached, for trials that should not
 * disturb it. The two may then run on different threads. */
UrPipeline *ur_pipeline_fork(const UrPipeline *pipeline);
void ur_pipeline_free(UrPipeline *pipeline);

UrSignals *ur_pipeline_responses(UrPipeline *pipeline, const UrScene *scene,
                                 const UrProgress *progress, GError **error);
UrSignals *ur_pipeline_filters(UrPipeline *pipeline, const UrScene *scene,
                               const UrProgress *progress, GError **error);
/* What the scene's inverse prepared, for its UrForListeners. Release it with ur_shared_unref. */
void *ur_pipeline_prepared(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                           GError **error);
/* These two also fail when the scene is scored against measurements and none can be used. */
UrTruth *ur_pipeline_truth(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                           GError **error);
UrResult *ur_pipeline_run(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                          GError **error);
/* The same, unless scores need designs that leave a microphone out. It then predicts them, which
 * is many times quicker, and says so in `is_preview`. */
UrResult *ur_pipeline_preview(UrPipeline *pipeline, const UrScene *scene,
                              const UrProgress *progress, GError **error);

/* How often a stage has really been computed. The model counts pairs. */
size_t ur_pipeline_stage_runs(const UrPipeline *pipeline, UrStage stage);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrPipeline, ur_pipeline_free)
