#include "study/pipeline.h"

#include <glib/gi18n.h>

#include "core/fft.h"
#include "core/memory.h"
#include "core/number.h"
#include "inverse/window.h"
#include "scene/derived.h"
#include "study/memory-need.h"
#include "study/robust-stage.h"
#include "study/scoring.h"
#include "study/truth-stage.h"
#include "study/warnings.h"

/* Each stage holds its output and the values that it was made with. A stage that runs drops the
 * outputs of those after it. */
struct UrPipeline {
    UrSimulated model;
    UrTruthStage truth;

    UrSpectra *windowed;
    double tau;

    UrSignals *inverse;
    UrMethod method;
    UrMode mode;
    double beta;
    UrRobustStage *robust;

    UrSignals *filters;
    size_t delay;

    UrResult *result;
    size_t runs[UR_STAGE_COUNT];

    bool is_interactive;
    bool keeps_stages; /* false if each stage overwrites the one before */
    size_t granted;    /* the bytes that the memory was last found to have room for */
};

UrPipeline *ur_pipeline_new(void)
{
    return g_new0(UrPipeline, 1);
}

UrPipeline *ur_pipeline_new_interactive(void)
{
    UrPipeline *pipeline = ur_pipeline_new();
    pipeline->is_interactive = true;
    return pipeline;
}

UrPipeline *ur_pipeline_fork(const UrPipeline *pipeline)
{
    UrPipeline *fork = g_memdup2(pipeline, sizeof *pipeline);
    ur_truth_stage_fork(&pipeline->truth, &fork->truth);
    ur_signals_ref(fork->model.responses);
    ur_spectra_ref(fork->windowed);
    ur_signals_ref(fork->inverse);
    ur_signals_ref(fork->filters);
    ur_result_ref(fork->result);
    fork->robust = NULL;
    fork->is_interactive = false;
    fork->granted = 0;
    return fork;
}

/* Dropping first lets the new arrays take the old ones' memory, which is still in the cache. */
static void drop_from(UrPipeline *pipeline, UrStage stage)
{
    g_clear_pointer(&pipeline->result, ur_result_unref);
    if (stage <= UR_STAGE_SHIFT)
        g_clear_pointer(&pipeline->filters, ur_signals_unref);
    if (stage <= UR_STAGE_SOLVE)
        g_clear_pointer(&pipeline->inverse, ur_signals_unref);
    if (stage <= UR_STAGE_WINDOW)
        g_clear_pointer(&pipeline->windowed, ur_spectra_unref);
}

void ur_pipeline_free(UrPipeline *pipeline)
{
    if (!pipeline)
        return;
    drop_from(pipeline, UR_STAGE_SIMULATE);
    ur_signals_unref(pipeline->model.responses);
    ur_truth_stage_clear(&pipeline->truth);
    g_clear_pointer(&pipeline->robust, ur_robust_stage_free);
    g_free(pipeline);
}

static bool begin(UrPipeline *pipeline, UrStage stage, const UrProgress *progress, GError **error)
{
    static const struct {
        double fraction;
        const char *name;
    } steps[] = {
        [UR_STAGE_WINDOW] = {0.1, N_("Making the filters")},
        [UR_STAGE_SOLVE] = {0.3, N_("Making the filters")},
        [UR_STAGE_SHIFT] = {0.6, N_("Making the filters")},
        [UR_STAGE_SCORE] = {0.7, N_("Scoring")},
    };
    if (!ur_progress_step(progress, steps[stage].fraction, _(steps[stage].name), error))
        return false;
    drop_from(pipeline, stage);
    pipeline->runs[stage]++;
    return true;
}

static bool update_model(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                         GError **error)
{
    g_autoptr(UrSignals) before = ur_signals_ref(pipeline->model.responses);
    UrSetup setup;
    ur_setup_of_scene(scene, &setup);
    if (!ur_simulated_update(&pipeline->model, &setup, NULL, NULL,
                             &pipeline->runs[UR_STAGE_SIMULATE], progress, error))
        return false;
    if (pipeline->model.responses != before)
        drop_from(pipeline, UR_STAGE_WINDOW);
    return true;
}

static bool update_windowed_inverse(UrPipeline *pipeline, const UrScene *scene,
                                    const UrProgress *progress, GError **error)
{
    const size_t size =
        ur_fft_good_size(2 * MAX((size_t)scene->length, ur_scene_filter_length(scene)));
    if (!pipeline->windowed || pipeline->windowed->size != size ||
        !ur_same_number(pipeline->tau, scene->tau)) {
        if (!begin(pipeline, UR_STAGE_WINDOW, progress, error))
            return false;
        pipeline->windowed = ur_window_responses(pipeline->model.responses, scene->tau, size);
        pipeline->tau = scene->tau;
    }
    if (pipeline->inverse && pipeline->method == UR_METHOD_WINDOWED &&
        pipeline->mode == scene->mode && pipeline->beta == scene->beta)
        return true;
    if (!begin(pipeline, UR_STAGE_SOLVE, progress, error))
        return false;
    const bool overwrite = !pipeline->keeps_stages;
    g_autoptr(UrSpectra) h = ur_spectra_new_for_inverse(pipeline->windowed, overwrite);
    ur_solve(pipeline->windowed, scene->mode, scene->beta, h);
    pipeline->inverse = ur_spectra_into_signals(h);
    pipeline->method = UR_METHOD_WINDOWED;
    pipeline->mode = scene->mode;
    pipeline->beta = scene->beta;
    return true;
}

static bool update_robust_inverse(UrPipeline *pipeline, const UrScene *scene,
                                  const UrProgress *progress, GError **error)
{
    if (!pipeline->robust)
        pipeline->robust = ur_robust_stage_new();
    g_autoptr(UrSignals) inverse = ur_robust_stage_run(
        pipeline->robust, scene, pipeline->model.responses, !pipeline->keeps_stages, progress);
    if (!inverse) {
        g_cancellable_set_error_if_cancelled(progress->cancellable, error);
        return false;
    }
    if (inverse == pipeline->inverse)
        return true;
    if (!begin(pipeline, UR_STAGE_SOLVE, progress, error))
        return false;
    pipeline->inverse = g_steal_pointer(&inverse);
    pipeline->method = UR_METHOD_ROBUST;
    return true;
}

static bool design_filters(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                           GError **error)
{
    if (!update_model(pipeline, scene, progress, error) ||
        !(scene->method == UR_METHOD_ROBUST
              ? update_robust_inverse(pipeline, scene, progress, error)
              : update_windowed_inverse(pipeline, scene, progress, error)))
        return false;
    const size_t delay = ur_scene_delay_samples(scene), length = ur_scene_filter_length(scene);
    if (pipeline->filters && pipeline->delay == delay && pipeline->filters->length == length)
        return true;
    if (!begin(pipeline, UR_STAGE_SHIFT, progress, error))
        return false;
    pipeline->filters =
        ur_delay_and_truncate(pipeline->inverse, delay, length, !pipeline->keeps_stages);
    pipeline->delay = delay;
    return true;
}

static bool update_filters(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                           GError **error)
{
    if (pipeline->keeps_stages)
        return design_filters(pipeline, scene, progress, error);
    drop_from(pipeline, UR_STAGE_WINDOW);
    g_clear_pointer(&pipeline->robust, ur_robust_stage_free);
    const bool done = design_filters(pipeline, scene, progress, error);
    g_clear_pointer(&pipeline->windowed, ur_spectra_unref);
    g_clear_pointer(&pipeline->inverse, ur_signals_unref);
    g_clear_pointer(&pipeline->robust, ur_robust_stage_free);
    return done;
}

static bool update_truth(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                         GError **error)
{
    if (ur_scene_against(scene) == UR_AGAINST_MODEL &&
        !update_model(pipeline, scene, progress, error))
        return false;
    return ur_truth_stage_update(&pipeline->truth, scene, pipeline->model.responses, progress,
                                 error);
}

static bool update_result(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                          GError **error)
{
    /* The filters come first, since their design takes the most memory. */
    if (!update_filters(pipeline, scene, progress, error) ||
        !update_truth(pipeline, scene, progress, error))
        return false;
    if (pipeline->result && pipeline->result->truth == pipeline->truth.truth &&
        ur_scene_equal(pipeline->result->scene, scene))
        return true;
    if (!begin(pipeline, UR_STAGE_SCORE, progress, error))
        return false;
    UrResult *result = pipeline->result = ur_result_new(scene);
    result->responses = ur_signals_ref(pipeline->model.responses);
    result->inverse = ur_signals_ref(pipeline->inverse);
    result->filters = ur_signals_ref(pipeline->filters);
    result->truth = ur_truth_ref(pipeline->truth.truth);
    if (pipeline->keeps_stages)
        result->truth_spectra =
            ur_spectra_ref(ur_truth_stage_spectra(&pipeline->truth, ur_result_paths(result).size));
    ur_score_result(result);
    result->warnings = ur_result_list_warnings(result);
    return true;
}

/* Refuses a scene that is invalid or too large, and settles how much is kept between runs. */
static bool admit(UrPipeline *pipeline, const UrScene *scene, UrJob job, GError **error)
{
    if (!ur_scene_validate(scene, NULL, error))
        return false;
    /* The window holds one result while it computes the next. */
    const size_t ample = 2 * ur_memory_need(scene, job, true);
    pipeline->keeps_stages = (pipeline->is_interactive || !ur_scene_is_large(scene)) &&
                             ur_memory_check(ample, 2 * pipeline->granted, NULL);
    const size_t need = ur_memory_need(scene, job, pipeline->keeps_stages);
    if (!ur_memory_check(need, pipeline->granted, error))
        return false;
    pipeline->granted = need;
    return true;
}

UrSignals *ur_pipeline_responses(UrPipeline *pipeline, const UrScene *scene,
                                 const UrProgress *progress, GError **error)
{
    return admit(pipeline, scene, UR_JOB_RESPONSES, error) &&
                   update_model(pipeline, scene, progress, error)
               ? ur_signals_ref(pipeline->model.responses)
               : NULL;
}

UrSignals *ur_pipeline_filters(UrPipeline *pipeline, const UrScene *scene,
                               const UrProgress *progress, GError **error)
{
    return admit(pipeline, scene, UR_JOB_FILTERS, error) &&
                   update_filters(pipeline, scene, progress, error)
               ? ur_signals_ref(pipeline->filters)
               : NULL;
}

UrTruth *ur_pipeline_truth(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                           GError **error)
{
    return admit(pipeline, scene, UR_JOB_TRUTH, error) &&
                   update_truth(pipeline, scene, progress, error)
               ? ur_truth_ref(pipeline->truth.truth)
               : NULL;
}

UrResult *ur_pipeline_run(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                          GError **error)
{
    return admit(pipeline, scene, UR_JOB_SCORES, error) &&
                   update_result(pipeline, scene, progress, error)
               ? ur_result_ref(pipeline->result)
               : NULL;
}

size_t ur_pipeline_stage_runs(const UrPipeline *pipeline, UrStage stage)
{
    return stage == UR_STAGE_TRUTH ? pipeline->truth.runs : pipeline->runs[stage];
}
