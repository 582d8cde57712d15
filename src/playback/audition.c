#include "playback/audition.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/decibel.h"
#include "core/fft.h"
#include "io/audio-stream.h"
#include "io/resample.h"
#include "playback/chain.h"
#include "playback/loudness.h"
#include "scene/derived.h"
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
        ur_note(notes, _("The audio file is truncated; what it holds is played."));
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

/* The filters and the room together, from the microphone's own input to that microphone. */
static UrSignals *filtered_response(const UrChain *chain, size_t speaker, size_t microphone,
                                    GError **error)
{
    const UrSignals *room = chain->room->responses, *filters = chain->filters;
    g_autoptr(UrSignals) sum = ur_signals_new(1, room->length + filters->length - 1, room->rate);
    g_autofree float *path = g_new(float, sum->length);
    for (size_t s = 0; s < room->inputs; s++) {
        if (chain->mode == UR_MODE_SCALAR && s != speaker)
            continue;
        if (!chain->room->present[ur_signals_index(room, microphone, s)])
            return ur_fail_null(
                error, UR_ERROR_INVALID,
                _("Loudspeaker %zu was not measured at microphone %zu. Choose another pair."),
                s + 1, microphone + 1);
        ur_convolve(ur_signals_at(room, microphone, s), room->length,
                    ur_signals_at(filters, s, microphone), filters->length, path);
        for (size_t n = 0; n < sum->length; n++)
            sum->samples[n] += path[n];
    }
    return g_steal_pointer(&sum);
}

/* Convolves the sound with a response, shifted so that its sample `peak` comes at LEAD_S. */
static UrSignals *play(const UrSignals *sound, const float *response, size_t response_length,
                       size_t peak, size_t length)
{
    const size_t lead = (size_t)(LEAD_S * sound->rate), whole = sound->length + response_length - 1;
    g_autofree float *played = g_new(float, whole);
    ur_convolve(sound->samples, sound->length, response, response_length, played);
    UrSignals *version = ur_signals_new(1, lead + length, sound->rate);
    for (size_t n = lead - MIN(lead, peak); n < version->length && n + peak - lead < whole; n++)
        version->samples[n] = played[n + peak - lead];
    return version;
}

static bool match_loudness(UrAudition *audition, GError **error)
{
    double gains[UR_VERSION_COUNT], peak = CEILING;
    for (int v = 0; v < UR_VERSION_COUNT; v++) {
        const UrSignals *version = audition->versions[v];
        const double loudness =
            ur_loudness(version->samples, version->length, version->rate, error);
        if (isnan(loudness))
            return false;
        if (isinf(loudness))
            return ur_fail(error, UR_ERROR_INVALID, _("There is nothing to hear but silence."));
        gains[v] = ur_amplitude_from_db(LOUDNESS_LKFS - loudness);
        peak = MAX(peak,
                   gains[v] *
                       fabsf(version->samples[ur_peak_index(version->samples, version->length)]));
    }
    for (int v = 0; v < UR_VERSION_COUNT; v++)
        for (size_t n = 0; n < audition->versions[v]->length; n++)
            audition->versions[v]->samples[n] *= (float)(gains[v] * CEILING / peak);
    return true;
}

static bool play_versions(UrAudition *audition, const UrChain *chain, const UrSignals *sound,
                          size_t speaker, size_t microphone, const UrProgress *progress,
                          GError **error)
{
    g_autoptr(UrSignals) filtered = filtered_response(chain, speaker, microphone, error);
    /* The versions, and one convolution with its three work arrays and its plan. */
    const size_t copies = UR_VERSION_COUNT + 1 + 3 + 1;
    if (!filtered ||
        !ur_memory_check(copies * (sound->length + filtered->length) * sizeof(float), 0, error))
        return false;
    const UrSignals *room = chain->room->responses;
    const size_t pair = ur_signals_index(room, microphone, speaker);
    const struct {
        const float *samples;
        size_t length;
        double peak;
    } responses[UR_VERSION_COUNT] = {
        {(const float[]){1}, 1, 0},
        {ur_signals_channel(room, pair), room->length, chain->room->arrivals[pair]},
        {filtered->samples, filtered->length, chain->latency * room->rate},
    };
    for (int v = 0; v < UR_VERSION_COUNT; v++) {
        if (!ur_progress_step(progress, (double)v / UR_VERSION_COUNT,
                              _("Playing the sound through the room"), error))
            return false;
        audition->versions[v] =
            play(sound, responses[v].samples, responses[v].length,
                 (size_t)lround(responses[v].peak), sound->length + room->length);
    }
    return match_loudness(audition, error);
}

UrAudition *ur_audition_new(const UrScene *scene, const UrAuditionRequest *request,
                            const UrProgress *progress, GError **error)
{
    g_autoptr(UrChain) chain = ur_chain_new(scene, true, progress, error);
    if (!chain)
        return NULL;
    const size_t microphone = request->microphone;
    const bool is_matrix = scene->design.mode == UR_MODE_MATRIX;
    const size_t speaker =
        is_matrix ? ur_scene_nearest_speaker(scene, microphone) : request->speaker;
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    g_strv_builder_add(notes, ur_chain_room_sentence(chain->room->against));
    if (is_matrix && scene->points.speaker_count > 1)
        ur_note(notes,
                _("You hear microphone %zu: from loudspeaker %zu without the filters, and from all "
                  "loudspeakers with them."),
                microphone + 1, speaker + 1);
    else
        ur_note(notes, _("You hear loudspeaker %zu at microphone %zu."), speaker + 1,
                microphone + 1);

    g_autoptr(UrSignals) sound =
        request->path ? read_mixed(request->path, scene->simulation.rate, notes, error)
                      : ur_demo_sound_new(request->sound, scene->simulation.rate);
    g_autoptr(UrAudition) audition = g_new0(UrAudition, 1);
    audition->against = chain->room->against;
    audition->notes = g_strv_builder_end(notes);
    if (!sound || !play_versions(audition, chain, sound, speaker, microphone, progress, error))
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
