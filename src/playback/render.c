#include "playback/render.h"

#include <glib/gi18n.h>

#include "core/decibel.h"
#include "core/number.h"
#include "io/audio-stream.h"
#include "io/resample.h"
#include "playback/chain.h"
#include "playback/channel-order.h"
#include "playback/convolver.h"
#include "scene/routing.h"
#include "study/listener-rows.h"
#include "system/atomic-file.h"
#include "system/memory.h"

/* The gain is rounded down to this step, so that what is reported is exactly what was applied. */
#define GAIN_STEP_DB 0.1

/* The filters, then the room. */
typedef struct {
    const UrSignals *matrix;
    const char *path;
    size_t tail; /* samples that this stage and those ahead of it add */
    UrConvolver *convolver;
    UrAudioWriter *writer;
} Stage;

/* One run through the file. */
typedef struct {
    const char *input;
    Stage stages[2];
    size_t stage_count;
    float gain;
    bool may_clip; /* otherwise, writing stops at the first sample past full scale */
    const UrProgress *progress;
    float peak;
    size_t length; /* of the input */
} Pass;

static void close_stages(Pass *pass)
{
    for (size_t s = 0; s < pass->stage_count; s++) {
        g_clear_pointer(&pass->stages[s].convolver, ur_convolver_free);
        g_clear_pointer(&pass->stages[s].writer, ur_audio_writer_free);
    }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pass, close_stages)

static bool open_stages(Pass *pass, const UrAudioInfo *info, size_t block, GError **error)
{
    close_stages(pass);
    size_t tail = 0;
    for (size_t s = 0; s < pass->stage_count; s++) {
        Stage *stage = &pass->stages[s];
        stage->tail = tail += stage->matrix->length - 1;
        if (!ur_memory_check(ur_convolver_bytes(stage->matrix, block), 0, error))
            return false;
        stage->convolver = ur_convolver_new(stage->matrix, block);
        stage->writer = ur_audio_writer_new(stage->path, stage->matrix->outputs, info->rate,
                                            info->length + tail, error);
        if (!stage->writer)
            return false;
    }
    return true;
}

static bool should_write(const Pass *pass)
{
    return pass->may_clip || pass->peak <= 1;
}

static bool run_block(Pass *pass, UrSignals *block, size_t position, GError **error)
{
    for (size_t c = 0; pass->gain != 1 && c < block->channels; c++)
        for (size_t n = 0; n < block->length; n++)
            ur_signals_channel(block, c)[n] *= pass->gain;
    for (size_t s = 0; s < pass->stage_count; s++) {
        const Stage *stage = &pass->stages[s];
        const size_t end = pass->length + stage->tail;
        const size_t count = MIN(block->length, end - MIN(end, position));
        block = ur_convolver_run(stage->convolver, block);
        for (size_t c = 0; c < block->channels; c++) {
            const float *samples = ur_signals_channel(block, c);
            if (!isfinite(ur_energy(samples, count)))
                return ur_fail(error, UR_ERROR_INVALID, _("The audio is far too loud to filter."));
            pass->peak = MAX(pass->peak, fabsf(samples[ur_peak_index(samples, count)]));
        }
        if (should_write(pass) && !ur_audio_writer_append(stage->writer, block, count, error))
            return false;
    }
    return true;
}

static bool run_pass(Pass *pass, const char *stage_name, GError **error)
{
    UrAudioInfo info;
    g_autoptr(UrAudioReader) stream = ur_audio_stream_open(pass->input, &info, error);
    const size_t size = ur_convolver_block_for(pass->stages[0].matrix->length);
    if (!stream || !open_stages(pass, &info, size, error))
        return false;
    g_autoptr(UrSignals) block = ur_signals_new_unset(info.channels, size, info.rate);
    const size_t tail = pass->stages[pass->stage_count - 1].tail;
    pass->peak = 0;
    pass->length = 0;
    size_t position = 0, count = 0;
    do {
        const double done = (double)position / (double)(info.length + tail);
        if (!ur_progress_step(pass->progress, MIN(done, 1), stage_name, error) ||
            !ur_audio_stream_read(stream, pass->input, block, &count, error))
            return false;
        pass->length += count;
        if (!run_block(pass, block, position, error))
            return false;
        position += size;
    } while (position < pass->length + tail || count == size);
    return true;
}

/* Most audio does not clip, and needs one pass. Otherwise the first only finds the peak. */
static bool run_passes(Pass *pass, double *gain_db, GError **error)
{
    pass->may_clip = !isnan(*gain_db);
    *gain_db = pass->may_clip ? *gain_db : 0;
    pass->gain = (float)ur_amplitude_from_db(*gain_db);
    if (!run_pass(pass, _("Rendering"), error))
        return false;
    if (!should_write(pass)) {
        *gain_db = -GAIN_STEP_DB * ceil(ur_db_from_amplitude(pass->peak) / GAIN_STEP_DB + 0.01);
        pass->gain = (float)ur_amplitude_from_db(*gain_db);
        pass->may_clip = true;
        if (!run_pass(pass, _("Rendering again, more quietly"), error))
            return false;
    }
    for (size_t s = 0; s < pass->stage_count; s++)
        if (!ur_audio_writer_commit(pass->stages[s].writer, error))
            return false;
    return true;
}

static bool check_paths(const UrScene *scene, const UrRenderRequest *request, GError **error)
{
    const char *const outputs[] = {request->feeds, request->heard};
    for (size_t i = 0; i < G_N_ELEMENTS(outputs) && outputs[i]; i++)
        if (!ur_check_not_input(outputs[i], request->input, error) ||
            !ur_scene_check_output(scene, outputs[i], error))
            return false;
    if (!request->heard)
        return true;
    g_autofree char *feeds = g_canonicalize_filename(request->feeds, NULL);
    g_autofree char *heard = g_canonicalize_filename(request->heard, NULL);
    if (g_str_equal(feeds, heard) || !ur_check_not_input(heard, feeds, NULL))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("The loudspeaker feeds and what is heard need two different files."));
    return true;
}

static bool check_input(const UrScene *scene, const char *path, UrAudioInfo *info, GError **error)
{
    g_autoptr(UrAudioReader) stream = ur_audio_stream_open(path, info, error);
    if (!stream)
        return false;
    g_autofree char *name = g_filename_display_name(path);
    const size_t inputs = ur_scene_routing(scene).input_count;
    if (info->channels != inputs)
        return ur_fail(error, UR_ERROR_INVALID,
                       /* Translators: the second %s is "one for each microphone" or the like. */
                       ngettext("%s has %zu channel, but the scene needs %s: %zu.",
                                "%s has %zu channels, but the scene needs %s: %zu.",
                                info->channels),
                       name, info->channels, ur_inputs_phrase(scene), inputs);
    return true;
}

static void note_room(GStrvBuilder *notes, const UrTruth *room)
{
    g_strv_builder_add(notes, ur_chain_room_sentence(room->against));
    size_t lacking = 0;
    for (size_t pair = 0; pair < room->responses->channels; pair++)
        lacking += !room->present[pair];
    if (lacking > 0)
        ur_note(notes,
                ngettext("%zu pair was not measured, and is missing from what is heard.",
                         "%zu pairs were not measured, and are missing from what is heard.",
                         lacking),
                lacking);
}

static char **describe(const UrRenderReport *report, const UrChain *chain, const UrScene *scene,
                       bool is_truncated)
{
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    const int scene_rate = scene->simulation.rate;
    ur_note(notes, _("Gain: %s dB, on every channel."), ur_number_fixed(report->gain_db, 1).text);
    if (isfinite(report->peak_db))
        ur_note(notes, _("Peak: %s dB against full scale."),
                ur_number_fixed(report->peak_db, 1).text);
    ur_note(notes, _("Latency: %s ms."), ur_number_fixed(1000 * report->latency, 1).text);
    if (report->peak_db > 0)
        ur_note(notes,
                _("The file keeps samples above full scale, but a sound card will clip them."));
    if (report->rate != scene_rate)
        ur_note(notes, _("The filters were resampled from %d Hz to the audio’s %d Hz."), scene_rate,
                report->rate);
    if (report->rate > scene_rate)
        ur_note_lost_treble(scene, notes);
    ur_note_channel_names(scene, true, notes);
    if (is_truncated)
        ur_note(notes, _("The audio file is truncated or damaged; what it holds was rendered."));
    ur_chain_note_mode(chain, notes);
    if (chain->room)
        note_room(notes, chain->room);
    if (chain->room && ur_scene_leaves_out(scene))
        ur_note(notes, _("The filters were designed from these same responses, so what is heard "
                         "flatters them."));
    return g_strv_builder_end(notes);
}

bool ur_render(const UrScene *scene, const UrRenderRequest *request, const UrProgress *progress,
               UrRenderReport *report, GError **error)
{
    *report = (UrRenderReport){.gain_db = request->gain_db};
    UrAudioInfo info;
    if (!check_paths(scene, request, error) || !check_input(scene, request->input, &info, error))
        return false;
    g_autoptr(UrChain) chain = ur_chain_new(scene, request->heard != NULL, progress, error);
    if (!chain || !ur_chain_set_rate(chain, info.rate, error))
        return false;
    g_autoptr(UrSignals) room =
        chain->room ? ur_resample_response(chain->room->responses, info.rate, error) : NULL;
    if (chain->room && !room)
        return false;

    g_auto(Pass) pass = {.input = request->input,
                         .stages = {{chain->filters, request->feeds}, {room, request->heard}},
                         .stage_count = room ? 2 : 1,
                         .progress = progress};
    if (!run_passes(&pass, &report->gain_db, error))
        return false;
    report->peak_db = ur_db_from_amplitude(pass.peak);
    report->latency = chain->latency;
    report->verdict = chain->verdict;
    report->judgement = g_strdup(chain->judgement);
    report->rate = info.rate;
    report->against = room ? chain->room->against : UR_AGAINST_AUTO;
    report->length = pass.length + pass.stages[0].tail;
    report->notes = describe(report, chain, scene, info.is_truncated || pass.length < info.length);
    return true;
}

void ur_render_report_clear(UrRenderReport *report)
{
    g_clear_pointer(&report->notes, g_strfreev);
    g_clear_pointer(&report->judgement, g_free);
}
