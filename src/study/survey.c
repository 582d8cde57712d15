#include "study/survey.h"

#include <glib/gi18n.h>

#include "room/sabine.h"
#include "scene/derived.h"
#include "study/pipeline.h"

UrRoomParameters *ur_survey_channels(const UrSignals *responses, UrNoiseFloor noise, const UrProgress *progress,
                                     GError **error)
{
    g_autofree UrRoomParameters *channels = g_new(UrRoomParameters, responses->channels);
    for (size_t c = 0; c < responses->channels; c++) {
        if (!ur_progress_step(progress, (double)c / (double)responses->channels,
                              _("Analysing the decay"), error))
            return NULL;
        channels[c] =
            ur_room_parameters(ur_signals_channel(responses, c), responses->length, responses->rate, noise);
    }
    return g_steal_pointer(&channels);
}

static bool survey_responses(UrSurveyed *surveyed, const UrSignals *responses,
                             const UrProgress *progress, GError **error)
{
    surveyed->pairs = ur_survey_channels(responses, UR_NOISE_REMOVED, progress, error);
    if (!surveyed->pairs)
        return false;
    double sum = 0;
    size_t count = 0, doubted[UR_DOUBT_COUNT] = {0};
    for (size_t pair = 0; pair < responses->channels; pair++) {
        unsigned doubts = 0;
        const double t60 = ur_room_parameters_t60(&surveyed->pairs[pair], &doubts);
        if (isnan(t60))
            continue;
        sum += t60;
        count++;
        for (int doubt = 0; doubt < UR_DOUBT_COUNT; doubt++)
            doubted[doubt] += (doubts >> doubt) & 1;
    }
    if (count == 0)
        return true;
    surveyed->t60 = sum / (double)count;
    for (int doubt = 0; doubt < UR_DOUBT_COUNT; doubt++)
        surveyed->doubts |= (unsigned)(2 * doubted[doubt] >= count) << doubt;
    return true;
}

static bool survey_recordings(UrSurvey *survey, const UrScene *scene, const UrProgress *progress,
                              GError **error)
{
    g_autoptr(GError) problem = NULL;
    g_autoptr(UrRecordingCache) cache = ur_recording_cache_new();
    g_autoptr(UrRecordings) recordings = ur_recordings_prepare(cache, scene, progress, &problem);
    if (g_error_matches(problem, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        g_propagate_error(error, g_steal_pointer(&problem));
        return false;
    }
    g_strfreev(survey->warnings);
    survey->warnings =
        g_strdupv(recordings ? recordings->warnings : (char *[]){problem->message, NULL});
    return !recordings || survey_responses(&survey->measured, recordings->responses, progress, error);
}

UrSurvey *ur_survey_new(const UrScene *scene, const UrProgress *progress, GError **error)
{
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrSignals) responses = ur_pipeline_responses(pipeline, scene, progress, error);
    if (!responses)
        return NULL;
    const double mean = ur_scene_mean_absorption(scene);
    g_autoptr(UrSurvey) survey = g_new(UrSurvey, 1);
    *survey = (UrSurvey){
        .speakers = scene->speaker_count,
        .microphones = scene->microphone_count,
        .sabine_t60 = mean > 0 && mean < 1 - 1e-9 ? ur_sabine_t60(scene->size, mean) : NAN,
        .simulated.t60 = NAN,
        .measured.t60 = NAN,
        .warnings = g_new0(char *, 1),
    };
    if (!survey_responses(&survey->simulated, responses, progress, error) ||
        (scene->measurement_count > 0 && !survey_recordings(survey, scene, progress, error)))
        return NULL;
    return g_steal_pointer(&survey);
}

void ur_survey_free(UrSurvey *survey)
{
    if (!survey)
        return;
    g_free(survey->simulated.pairs);
    g_free(survey->measured.pairs);
    g_strfreev(survey->warnings);
    g_free(survey);
}
