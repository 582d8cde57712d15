#include "playback/chain.h"

#include <glib/gi18n.h>
#include <string.h>

#include "io/resample.h"
#include "scene/derived.h"
#include "scene/routing.h"
#include "study/pipeline.h"
#include "study/verdict.h"

enum { PRE_RINGING = 128 }; /* of the resampler, in samples at the lower rate */
enum { LEAST_MUSIC_RATE = 32000 };

UrScene *ur_scene_as_heard(const UrScene *scene)
{
    UrScene *heard = ur_scene_copy(scene);
    heard->scoring.band[0] = heard->scoring.band[1] = NAN;
    heard->stand_in.pulse_width = heard->stand_in.noise_db = NAN;
    return heard;
}

const char *ur_inputs_phrase(const UrScene *scene)
{
    if (ur_scene_routing(scene).is_for_speakers)
        return _("one for each main loudspeaker");
    return ur_scene_listening_kind(scene) == UR_LISTENER ? _("one for each listener")
                                                         : _("one for each microphone");
}

static void judge(UrChain *chain, UrPipeline *pipeline, const UrScene *scene,
                  const UrProgress *progress)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(UrResult) result = ur_pipeline_run(pipeline, scene, progress, &error);
    chain->verdict = result ? ur_result_verdict(result) : UR_VERDICT_UNKNOWN;
    /* Translators: %s is a whole sentence. */
    chain->judgement =
        result ? ur_result_describe_verdict(result)
               : g_strdup_printf(_("The filters could not be scored. %s"), error->message);
}

UrChain *ur_chain_new(const UrScene *scene, bool with_room, const UrProgress *progress,
                      GError **error)
{
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrChain) chain = g_new(UrChain, 1);
    *chain = (UrChain){
        .mode = ur_scene_mode(scene),
        .filters = ur_pipeline_filters(pipeline, scene, progress, error),
        .latency = (double)ur_scene_delay_samples(scene) / scene->simulation.rate,
    };
    if (!chain->filters)
        return NULL;
    judge(chain, pipeline, scene, progress);
    if (!ur_progress_step(progress, 1, _("Scoring"), error))
        return NULL;
    g_autoptr(UrScene) heard = ur_scene_as_heard(scene);
    if (with_room)
        chain->room = ur_pipeline_truth(pipeline, heard, progress, error);
    return chain->room || !with_room ? g_steal_pointer(&chain) : NULL;
}

void ur_chain_free(UrChain *chain)
{
    if (!chain)
        return;
    ur_signals_unref(chain->filters);
    g_clear_pointer(&chain->room, ur_truth_unref);
    g_free(chain->judgement);
    g_free(chain);
}

bool ur_chain_set_rate(UrChain *chain, int rate, GError **error)
{
    const UrSignals *old = chain->filters;
    if (rate == old->rate)
        return true;
    const double lacking = (double)PRE_RINGING / MIN(rate, old->rate) - chain->latency;
    const size_t lead = (size_t)ceil(MAX(lacking, 0) * old->rate);
    g_autoptr(UrSignals) padded =
        ur_signals_new_matrix(old->outputs, old->inputs, lead + old->length, old->rate);
    for (size_t c = 0; c < old->channels; c++)
        memcpy(ur_signals_channel(padded, c) + lead, ur_signals_channel(old, c),
               old->length * sizeof(float));
    UrSignals *resampled = ur_resample_response(padded, rate, error);
    if (!resampled)
        return false;
    chain->latency += (double)lead / old->rate;
    ur_signals_unref(chain->filters);
    chain->filters = resampled;
    return true;
}

void ur_chain_note_mode(const UrChain *chain, GStrvBuilder *notes)
{
    if (chain->mode == UR_MODE_SCALAR && chain->filters->channels > 1)
        ur_note(notes, _("These are scalar filters, each designed to play alone. Matrix mode "
                         "designs them to play together."));
}

void ur_note_lost_treble(const UrScene *scene, GStrvBuilder *notes)
{
    if (scene->simulation.rate < LEAST_MUSIC_RATE)
        ur_note(notes, _("The filters pass nothing above %d Hz, half the scene’s rate."),
                scene->simulation.rate / 2);
}

const char *ur_chain_room_sentence(UrAgainst against)
{
    switch (against) {
    case UR_AGAINST_MEASURED:
        return _("The room is the measured one.");
    case UR_AGAINST_SYNTHETIC:
        return _("The room is a synthetic stand-in, not a measurement.");
    default:
        return _("The room is the model itself, which flatters the filters.");
    }
}
