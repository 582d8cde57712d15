#include "study/truth-stage.h"

#include "core/number.h"
#include "scene/derived.h"
#include "scene/parameter.h"
#include "study/source-filter.h"
#include "study/stand-in.h"

void ur_truth_stage_fork(const UrTruthStage *stage, UrTruthStage *fork)
{
    *fork = *stage;
    ur_truth_ref(fork->truth);
    ur_signals_ref(fork->source);
    ur_spectra_ref(fork->spectra);
    ur_signals_ref(fork->stand_in.responses);
    fork->scene = stage->scene ? ur_scene_copy(stage->scene) : NULL;
    fork->recording_cache = NULL;
    fork->is_fork = true;
}

static void drop_truth(UrTruthStage *stage)
{
    g_clear_pointer(&stage->truth, ur_truth_unref);
    g_clear_pointer(&stage->scene, ur_scene_free);
    g_clear_pointer(&stage->source, ur_signals_unref);
    g_clear_pointer(&stage->spectra, ur_spectra_unref);
}

void ur_truth_stage_clear(UrTruthStage *stage)
{
    drop_truth(stage);
    g_clear_pointer(&stage->stand_in.responses, ur_signals_unref);
    g_clear_pointer(&stage->recording_cache, ur_recording_cache_free);
}

/* A fork has no decoded files, and need not read them again while only the filter is varied. */
static bool differs_only_in_filter(const UrScene *scene, const UrScene *other)
{
    UrScene twin = *scene;
    twin.walls = other->walls;
    twin.method = other->method;
    twin.mode = other->mode;
    twin.beta = other->beta;
    twin.delay = other->delay;
    twin.tau = other->tau;
    twin.robust = other->robust;
    return ur_scene_equal(&twin, other);
}

static UrRecordings *prepare_recordings(UrTruthStage *stage, const UrScene *scene,
                                        const UrProgress *progress, GError **error)
{
    if (stage->is_fork && stage->truth && stage->truth->recordings &&
        differs_only_in_filter(scene, stage->scene))
        return ur_recordings_ref(stage->truth->recordings);
    if (!stage->recording_cache)
        stage->recording_cache = ur_recording_cache_new();
    return ur_recordings_prepare(stage->recording_cache, scene, progress, error);
}

static bool update_stand_in(UrTruthStage *stage, const UrScene *scene, const UrProgress *progress,
                            GError **error)
{
    if (!ur_stand_in_same_finish(&stage->stand_in_settings, &scene->stand_in))
        g_clear_pointer(&stage->stand_in.responses, ur_signals_unref);
    stage->stand_in_settings = scene->stand_in;
    UrSetup setup;
    ur_stand_in_setup(scene, &setup);
    size_t pairs = 0;
    return ur_simulated_update(&stage->stand_in, &setup, ur_stand_in_finish, scene, &pairs,
                               progress, error);
}

/* The stand-in's sound arrives when its own geometry says. */
static void adopt_stand_in(UrTruth *truth, const UrScene *scene, const UrSetup *setup)
{
    truth->pulse = ur_stand_in_pulse(scene);
    for (size_t pair = 0; pair < truth->responses->channels; pair++)
        truth->arrivals[pair] = ur_distance(setup->speakers[pair % setup->speaker_count],
                                            setup->microphones[pair / setup->speaker_count]) /
                                setup->room.speed * scene->rate;
}

static bool is_current(const UrTruthStage *stage, const UrScene *scene, const UrSignals *source,
                       const UrRecordings *recordings)
{
    if (!stage->truth || stage->source != source || stage->truth->recordings != recordings ||
        !ur_same_number(stage->scene->band[0], scene->band[0]) ||
        !ur_same_number(stage->scene->band[1], scene->band[1]))
        return false;
    if (!recordings)
        return ur_section_equal("source", stage->scene, scene);
    const size_t speakers = scene->speaker_count;
    for (size_t pair = 0; pair < source->channels; pair++)
        if (stage->truth->arrivals[pair] !=
            ur_scene_arrival(scene, pair % speakers, pair / speakers))
            return false;
    return true;
}

bool ur_truth_stage_update(UrTruthStage *stage, const UrScene *scene, const UrSignals *model,
                           const UrProgress *progress, GError **error)
{
    const UrAgainst against = ur_scene_against(scene);
    g_autoptr(UrRecordings) recordings = NULL;
    const UrSignals *source = model;
    if (against == UR_AGAINST_MEASURED) {
        recordings = prepare_recordings(stage, scene, progress, error);
        if (!recordings)
            return false;
        source = recordings->responses;
    } else if (against == UR_AGAINST_SYNTHETIC) {
        if (!update_stand_in(stage, scene, progress, error))
            return false;
        source = stage->stand_in.responses;
    }
    if (is_current(stage, scene, source, recordings))
        return true;

    /* Recordings hold the source's own filter already. */
    g_autoptr(UrSignals) heard =
        recordings ? ur_signals_ref(source) : ur_source_apply(&scene->fit.source, source);
    /* Moving a point changes when a recording's direct sound is due, but not its spectrum. */
    const bool same_samples =
        stage->truth && stage->truth->responses == heard && ur_band_lead(scene) == 0;
    UrSpectra *spectra = same_samples ? g_steal_pointer(&stage->spectra) : NULL;
    drop_truth(stage);
    stage->truth = ur_truth_new(scene, against, heard, recordings);
    if (against == UR_AGAINST_SYNTHETIC)
        adopt_stand_in(stage->truth, scene, &stage->stand_in.setup);
    stage->scene = ur_scene_copy(scene);
    stage->source = ur_signals_ref(source);
    stage->spectra = spectra;
    stage->runs++;
    return true;
}

const UrSpectra *ur_truth_stage_spectra(UrTruthStage *stage, size_t size)
{
    if (!stage->spectra || stage->spectra->size != size) {
        ur_spectra_unref(stage->spectra);
        stage->spectra = ur_spectra_from_signals(stage->truth->responses, size);
    }
    return stage->spectra;
}
