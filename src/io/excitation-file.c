#include "io/excitation-file.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/limits.h"
#include "core/number.h"
#include "io/audio-file.h"
#include "io/resample.h"
#include "system/atomic-file.h"
#include "system/notes.h"

#define LEAST_PEAK_TO_NOISE_DB 30.0

static void describe(GStrvBuilder *notes, const UrDeconvolved *result)
{
    if (result->kind == UR_EXCITATION_MLS)
        ur_note(notes,
                _("The excitation is a maximum-length sequence; its periods were averaged."));
    if (result->kind == UR_EXCITATION_IRS)
        ur_note(notes,
                _("The excitation is an inverse-repeated sequence; its periods were averaged."));
    ur_note(notes, _("The peak lies at %s ms, %s dB above the noise."),
            ur_number_fixed(1000 * result->peak, 1).text,
            ur_number_fixed(fmin(result->peak_to_noise_db, 200), 0).text);
    if (result->added_delay > 0)
        ur_note(notes,
                _("The recording began after the excitation did, so the response is delayed by "
                  "%s ms."),
                ur_number_fixed(1000 * result->added_delay, 1).text);
    if (result->is_cut_short)
        ur_note(notes, _("The recording stops too soon: part of the decay is missing."));
    if (result->peak_to_noise_db < LEAST_PEAK_TO_NOISE_DB)
        ur_note(notes,
                _("That is very little. Check that this is the excitation that was played."));
}

static bool deconvolve(const UrSignals *recording, const UrSignals *excitation, double seconds,
                       const UrProgress *progress, UrDeconvolved *result, GError **error)
{
    switch (ur_deconvolve(recording, excitation, seconds, progress, _("Deconvolving"), result)) {
    case UR_DECONVOLVE_BAD_RECORDING:
        return ur_fail(error, UR_ERROR_INVALID,
                       _("The recording is silent, or holds samples that are not finite."));
    case UR_DECONVOLVE_BAD_EXCITATION:
        return ur_fail(error, UR_ERROR_INVALID,
                       _("The excitation is silent, or holds samples that are not finite."));
    case UR_DECONVOLVE_TOO_LONG:
        return ur_fail(error, UR_ERROR_LIMIT,
                       _("The responses would hold more than %d samples. Ask for shorter ones."),
                       UR_MAX_TOTAL_SAMPLES);
    case UR_DECONVOLVE_CANCELLED:
        g_cancellable_set_error_if_cancelled(progress->cancellable, error);
        return false;
    default:
        return true;
    }
}

char **ur_deconvolve_files(const char *recording_path, const char *excitation_path,
                           const char *output_path, double seconds, int rate,
                           const UrProgress *progress, GError **error)
{
    if (!ur_check_not_input(output_path, recording_path, error) ||
        !ur_check_not_input(output_path, excitation_path, error))
        return NULL;
    UrAudioInfo info, played_info;
    g_autoptr(UrSignals) recording = ur_audio_read_at(recording_path, rate, &info, error);
    g_autoptr(UrSignals) played =
        recording ? ur_audio_read_at(excitation_path, rate, &played_info, error) : NULL;
    g_autoptr(UrSignals) excitation =
        played ? ur_resample_audio(played, recording->rate, error) : NULL;
    g_auto(UrDeconvolved) result = {0};
    if (!excitation || !deconvolve(recording, excitation, seconds, progress, &result, error) ||
        !ur_audio_write(output_path, result.responses, error))
        return NULL;

    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    if (info.is_truncated)
        ur_note(notes, _("The recording is truncated; what it holds was used."));
    if (played_info.is_truncated)
        ur_note(notes, _("The excitation is truncated; what it holds was used."));
    if (played->rate != recording->rate)
        ur_note(notes, _("The excitation was resampled from %d Hz to the recording’s %d Hz."),
                played->rate, recording->rate);
    describe(notes, &result);
    return g_strv_builder_end(notes);
}
