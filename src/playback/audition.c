#include "playback/audition.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/decibel.h"
#include "core/fft.h"
#include "io/audio-stream.h"
#include "io/resample.h"
#include "playback/binaural.h"
#include "playback/chain.h"
#include "playback/loudness.h"
#include "scene/routing.h"
#include "study/pipeline.h"
#include "system/memory.h"

#define LEAD_S 0.25 /* ahead of the sound, so that a filter's pre-echo is heard */
#define LOUDNESS_LKFS (-23.0)
#define CEILING 0.89 /* 1 dB under full scale */
enum { BLOCK = 4096 };

static UrSignals *read_mixed(const char *path, int rate, GStrvBuilder *notes, GError **error)
{
    UrAudioInfo info;
    g_autoptr(UrAudioReader) stream = ur_audio_stream_open(path, &info, error);
    if (!stream)
        return NULL;
    const size_t most = (size_t)UR_AUDITION_SECONDS * (size_t)info.rate;
    if (info.length > most)
        ur_note(notes, _("Only the first %d s of the file are used."), UR_AUDITION_SECONDS);
    if (info.is_truncated)
        ur_note(notes, _("The audio file is truncated or damaged; what it holds is played."));
    if (!ur_memory_check(MIN(info.length, most) * sizeof(float), 0, error))
        return NULL;
    g_autoptr(UrSignals) mixed = ur_signals_new(1, CLAMP(info.length, 1, most), info.rate);
    g_autoptr(UrSignals) block = ur_signals_new_unset(info.channels, BLOCK, info.rate);
    for (size_t start = 0, count = 0; start < mixed->length; start += BLOCK) {
        if (!ur_audio_stream_read(stream, path, block, &count, error))
            return NULL;
        for (size_t c = 0; c < info.channels; c++)
            for (size_t n = 0; n < MIN(count, mixed->length - start); n++)
                mixed->samples[start + n] += ur_signals_channel(block, c)[n];
    }
    return ur_resample_audio(mixed, rate, error);
}

/* Convolves the sound with a response, shifted so that its sample `peak` comes at LEAD_S. */
static void play(const UrSignals *sound, const float *response, size_t response_length, size_t peak,
                 float *version, size_t length)
{
    const size_t lead = (size_t)(LEAD_S * sound->rate), whole = sound->length + response_length - 1;
    g_autofree float *played = g_new(float, whole);
    ur_convolve(sound->samples, sound->length, response, response_length, played);
    for (size_t n = lead - MIN(lead, peak); n < length && n + peak - lead < whole; n++)
        version[n] = played[n + peak - lead];
}

/* The channels' powers add up, as in BS.1770. */
static double version_loudness(const UrSignals *version, double *peak, GError **error)
{
    double power = 0;
    *peak = 0;
    for (size_t c = 0; c < version->channels && !isnan(power); c++) {
        const float *samples = ur_signals_channel(version, c);
        power += pow(10, ur_loudness(samples, version->length, version->rate, error) / 10);
        *peak = fmax(*peak, fabsf(samples[ur_peak_index(samples, version->length)]));
    }
    return 10 * log10(power);
}

static bool match_loudness(UrAudition *audition, GError **error)
{
    double gains[UR_VERSION_COUNT], highest = CEILING;
    for (int v = 0; v < UR_VERSION_COUNT; v++) {
        double peak;
        const double loudness = version_loudness(audition->versions[v], &peak, error);
        if (isnan(loudness))
            return false;
        if (isinf(loudness))
            return ur_fail(error, UR_ERROR_INVALID, _("There is nothing to hear but silence."));
        gains[v] = ur_amplitude_from_db(LOUDNESS_LKFS - loudness);
        highest = MAX(highest, gains[v] * peak);
    }
    for (int v = 0; v < UR_VERSION_COUNT; v++) {
        const UrSignals *version = audition->versions[v];
        for (size_t c = 0; c < version->channels; c++)
            for (size_t n = 0; n < version->length; n++)
                ur_signals_channel(version, c)[n] *= (float)(gains[v] * CEILING / highest);
    }
    return true;
}

/* Both ears are shifted alike, so that the time between them stays. */
static bool play_channel(UrAudition *audition, const UrHearing *hearing, size_t channel,
                         const UrSignals *sound, const UrProgress *progress, GError **error)
{
    const UrTrial *trial = &hearing->trial;
    const UrScore *row = &hearing->row;
    const size_t output = hearing->outputs[channel];
    g_autoptr(UrSpectra) heard = ur_trial_heard(trial, row, output);
    g_autoptr(UrSignals) filtered = ur_trial_output(trial, heard);
    const UrSignals *room = trial->truth->responses;
    const struct {
        const float *samples;
        size_t length;
        double peak;
    } responses[UR_VERSION_COUNT] = {
        {(const float[]){1}, 1, 0},
        {ur_signals_at(room, output, row->plain), room->length,
         trial->truth->arrivals[ur_signals_index(room, row->output, row->plain)]},
        {filtered->samples, filtered->length, row->due},
    };
    for (size_t v = 0; v < UR_VERSION_COUNT; v++) {
        const double done = (double)(channel * UR_VERSION_COUNT + v);
        if (!ur_progress_step(progress, done / (double)(UR_VERSION_COUNT * hearing->output_count),
                              _("Playing the sound through the room"), error))
            return false;
        play(sound, responses[v].samples, responses[v].length, (size_t)lround(responses[v].peak),
             ur_signals_channel(audition->versions[v], channel), audition->versions[v]->length);
    }
    return true;
}

static bool play_versions(UrAudition *audition, const UrHearing *hearing, const UrSignals *sound,
                          const UrProgress *progress, GError **error)
{
    const size_t length = sound->length + hearing->trial.truth->responses->length;
    /* The versions, and one convolution with its three work arrays and its plan. */
    const size_t copies = UR_VERSION_COUNT * hearing->output_count + 1 + 3 + 1;
    if (!ur_memory_check(copies * (length + hearing->trial.filters->length) * sizeof(float), 0,
                         error))
        return false;
    for (int v = 0; v < UR_VERSION_COUNT; v++)
        audition->versions[v] = ur_signals_new(
            hearing->output_count, (size_t)(LEAD_S * sound->rate) + length, sound->rate);
    for (size_t channel = 0; channel < hearing->output_count; channel++)
        if (!play_channel(audition, hearing, channel, sound, progress, error))
            return false;
    return match_loudness(audition, error);
}

static bool refuse_pair(const UrResult *result, const UrAuditionRequest *request, GError **error)
{
    const UrTruth *truth = result->truth;
    const bool is_alone = ur_scene_mode(result->scene) == UR_MODE_SCALAR;
    for (size_t s = 0; s < truth->responses->inputs; s++)
        if ((!is_alone || s == request->speaker) &&
            !truth->present[ur_signals_index(truth->responses, request->microphone, s)])
            return ur_fail(
                error, UR_ERROR_INVALID,
                _("Loudspeaker %zu was not measured at microphone %zu. Choose another pair."),
                s + 1, request->microphone + 1);
    return ur_fail(error, UR_ERROR_INVALID,
                   _("Loudspeaker %zu is a support, with no input of its own. Choose a main one."),
                   request->speaker + 1);
}

static void describe(const UrResult *result, const UrHearing *hearing, GStrvBuilder *notes)
{
    const UrScore *row = &hearing->row;
    const bool is_predicted = row->basis == UR_BASIS_PREDICTED;
    if (!is_predicted)
        g_strv_builder_add(notes, ur_chain_room_sentence(result->truth->against));
    if (is_predicted)
        ur_note(notes,
                _("You hear a synthetic prediction of loudspeaker %zu at the listener, not a "
                  "recording."),
                row->plain + 1);
    else if (!row->is_alone && result->filters->outputs > 1)
        ur_note(notes,
                _("You hear microphone %zu: from loudspeaker %zu without the filters, and from all "
                  "loudspeakers with them."),
                row->output + 1, row->plain + 1);
    else
        ur_note(notes, _("You hear loudspeaker %zu at microphone %zu."), row->plain + 1,
                row->output + 1);
    if (row->basis == UR_BASIS_LEFT_OUT)
        ur_note(notes, _("The filters that you hear were designed without this microphone."));
    if (hearing->output_count == 1)
        return;
    ur_note(notes, _("You hear both ears of the head, so use headphones."));
    if (!row->is_alone && !ur_scene_routing(result->scene).is_for_speakers)
        ur_note(notes, _("The filters are meant to bring the sound to one ear alone."));
}

UrAudition *ur_audition_new(const UrScene *scene, const UrAuditionRequest *request,
                            const UrProgress *progress, GError **error)
{
    g_autoptr(UrScene) heard = ur_scene_as_heard(scene);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrResult) result = ur_pipeline_run(pipeline, heard, progress, error);
    if (!result)
        return NULL;
    const int row = ur_result_find_row(result, request->speaker, request->microphone);
    if (row < 0) {
        refuse_pair(result, request, error);
        return NULL;
    }
    g_auto(UrHearing) hearing = ur_hearing_of_row(result, (size_t)row);
    if (request->is_binaural && !ur_hearing_add_head(&hearing, heard, pipeline, progress, error))
        return NULL;
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    describe(result, &hearing, notes);

    g_autoptr(UrSignals) sound =
        request->path ? read_mixed(request->path, scene->simulation.rate, notes, error)
                      : ur_demo_sound_new(request->sound, scene->simulation.rate);
    g_autoptr(UrAudition) audition = g_new0(UrAudition, 1);
    audition->against = result->truth->against;
    audition->notes = g_strv_builder_end(notes);
    if (!sound || !play_versions(audition, &hearing, sound, progress, error))
        return NULL;
    return g_steal_pointer(&audition);
}

void ur_audition_free(UrAudition *audition)
{
    if (!audition)
        return;
    for (int v = 0; v < UR_VERSION_COUNT; v++)
        ur_signals_unref(audition->versions[v]);
    g_strfreev(audition->notes);
    g_free(audition);
}
