#include "io/excitation-file.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "io/audio-file.h"
#include "io/resample.h"
#include "system/atomic-file.h"
#include "system/notes.h"
#include "wording/sweeps.h"

static UrSignals *read_excitation(const UrDeconvolution *job, const UrSignals *recording,
                                  GStrvBuilder *notes, GStrvBuilder *warnings, GError **error)
{
    const bool is_the_recording = !ur_check_not_input(job->excitation, job->recording, NULL);
    if (is_the_recording)
        return ur_signals_ref(recording);
    UrAudioInfo info;
    g_autoptr(UrSignals) played = ur_audio_read_at(job->excitation, job->rate, &info, error);
    if (!played)
        return NULL;
    if (info.is_truncated)
        ur_note(warnings, _("The excitation is truncated or damaged; what it holds was used."));
    if (played->rate != recording->rate)
        ur_note(notes, _("The excitation was resampled from %d Hz to the recording’s %d Hz."),
                played->rate, recording->rate);
    return ur_resample_audio(played, recording->rate, error);
}

bool ur_deconvolution_run(const UrDeconvolution *job, UrSweepResponses *result, GStrvBuilder *notes,
                          GStrvBuilder *warnings, GError **error)
{
    UrAudioInfo info;
    g_autoptr(UrSignals) recording = ur_audio_read_at(job->recording, job->rate, &info, error);
    if (!recording)
        return false;
    if (info.is_truncated)
        ur_note(warnings, _("The recording is truncated or damaged; what it holds was used."));
    g_autoptr(UrSignals) excitation =
        job->excitation ? read_excitation(job, recording, notes, warnings, error) : NULL;
    UrSweepOptions options = job->options;
    options.stage = _("Deconvolving");
    if ((job->excitation && !excitation) ||
        !ur_deconvolve_check(ur_sweep_responses(recording, excitation, &options, result),
                             options.progress, error))
        return false;
    ur_describe_sweeps(result, notes, warnings);
    return true;
}

bool ur_is_free_for(const char *path, const UrSignals *signals)
{
    if (!g_file_test(path, G_FILE_TEST_EXISTS | G_FILE_TEST_IS_SYMLINK))
        return true;
    g_autoptr(UrSignals) held = ur_audio_read(path, NULL, NULL);
    bool is_same = held && held->rate == signals->rate && held->channels == signals->channels &&
                   held->length == signals->length;
    for (size_t c = 0; is_same && c < held->channels; c++)
        is_same = memcmp(ur_signals_channel(held, c), ur_signals_channel(signals, c),
                         held->length * sizeof *held->samples) == 0;
    return is_same;
}

static char *path_beside(const char *output_path, size_t number, const UrSignals *signals)
{
    const size_t stem = strlen(output_path) - (g_str_has_suffix(output_path, ".wav") ? 4 : 0);
    char *path = g_strdup_printf("%.*s-%zu.wav", (int)stem, output_path, number);
    for (int copy = 2; !ur_is_free_for(path, signals); copy++) {
        g_free(path);
        path = g_strdup_printf("%.*s-%zu.%d.wav", (int)stem, output_path, number, copy);
    }
    return path;
}

bool ur_deconvolution_save(const UrDeconvolution *job, const char *output_path, GStrvBuilder *notes,
                           GStrvBuilder *warnings, GError **error)
{
    g_auto(UrSweepResponses) result = {0};
    if (!ur_check_not_input(output_path, job->recording, error) ||
        (job->excitation && !ur_check_not_input(output_path, job->excitation, error)) ||
        !ur_deconvolution_run(job, &result, notes, warnings, error))
        return false;
    for (size_t i = 0; i < result.count; i++) {
        const UrSignals *response = result.sweeps[i].deconvolved.responses;
        g_autofree char *path =
            i == 0 ? g_strdup(output_path) : path_beside(output_path, i + 1, response);
        if (!ur_audio_write(path, response, error))
            return false;
        g_autofree char *name = g_filename_display_name(path);
        if (result.count > 1)
            ur_note(notes, _("The response to sweep %zu is in %s."), i + 1, name);
        const UrDeconvolved *found = &result.sweeps[i].deconvolved;
        ur_note(notes, _("The peak lies at %s ms, %s dB above the noise."),
                ur_number_fixed(1000 * found->peak, 1).text,
                ur_number_fixed(fmin(found->peak_to_noise_db, 200), 0).text);
        ur_describe_sweep(&result, i, notes, warnings);
        ur_describe_distortion(ur_trusted_distortion(&result, i), notes);
    }
    if (result.outlasts_length)
        ur_note(notes, _("The peak comes late, so the duration was counted from there."));
    return true;
}

char **ur_deconvolve_files(const char *recording_path, const char *excitation_path,
                           const char *output_path, double seconds, int rate,
                           const UrProgress *progress, GError **error)
{
    UrDeconvolution job = {recording_path, excitation_path, rate, UR_SWEEP_OPTIONS_DEFAULT};
    job.options.length = seconds;
    job.options.progress = progress;
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    if (!ur_deconvolution_save(&job, output_path, notes, warnings, error))
        return NULL;
    g_auto(GStrv) last = g_strv_builder_end(warnings);
    g_strv_builder_addv(notes, (const char **)last);
    return g_strv_builder_end(notes);
}
