#include "wording/sweeps.h"

#include <glib/gi18n.h>

#include "core/limits.h"
#include "core/number.h"
#include "system/notes.h"
#include "wording/parameters.h"

#define LEAST_PEAK_TO_NOISE_DB 30.0
#define LEAST_DISTORTION 0.0005 /* that is worth a figure */
#define HEAVY_DISTORTION 0.1
#define BASS_HZ 200.0 /* under which small loudspeakers distort as a matter of course */

bool ur_deconvolve_check(UrDeconvolveStatus status, const UrProgress *progress, GError **error)
{
    switch (status) {
    case UR_DECONVOLVE_BAD_RECORDING:
        return ur_fail(error, UR_ERROR_INVALID,
                       _("The recording is silent, or holds samples that are not finite."));
    case UR_DECONVOLVE_BAD_EXCITATION:
        return ur_fail(error, UR_ERROR_INVALID,
                       _("The excitation is silent, or holds samples that are not finite."));
    case UR_DECONVOLVE_NO_SWEEP:
        return ur_fail(error, UR_ERROR_INVALID,
                       _("No rising sweep can be recognised in the recording. Give the excitation "
                         "that was played."));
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

static void describe_divisor(const UrSweepResponses *result, GStrvBuilder *notes,
                             GStrvBuilder *warnings)
{
    const UrSweepLaw *law = &result->law;
    if (result->divisor == UR_DIVISOR_REPLACED)
        ur_note(warnings, _("The excitation is not the sweep that was played, and was not used."));
    if (result->divisor == UR_DIVISOR_REPLACED || result->divisor == UR_DIVISOR_ESTIMATED)
        ur_note(warnings,
                law->is_linear
                    ? _("The sweep was estimated from the recording: linear, %s Hz a second. Level "
                        "and polarity are unknown; for those, give the file that was played.")
                    : _("The sweep was estimated from the recording: exponential, %s s an octave. "
                        "Level and polarity are unknown; for those, give the file that was "
                        "played."),
                ur_number_significant(law->is_linear ? 1 / law->growth : law->growth * G_LN2,
                                      3 + 3 * law->is_linear)
                    .text);
    if (result->divisor == UR_DIVISOR_ITSELF)
        ur_note(warnings, _("No channel is a loopback, so the recording was divided by its own "
                            "loudest channel. That gives no room’s response."));
    if (result->is_unheard)
        ur_note(warnings,
                _("No sweep stands out in the recording. Check that it is the right file."));
    if (result->loopback >= 0)
        ur_note(notes,
                result->divisor == UR_DIVISOR_LOOPBACK
                    ? _("Channel %d is a loopback, and served as the excitation.")
                    : _("Channel %d is a loopback."),
                result->loopback + 1);
    if (result->has_equal_channels)
        ur_note(notes, _("The channels are equal: they are one microphone."));
    if (result->is_sweep && law->high_hz < MIN(ur_band_centre_hz(UR_BAND_COUNT - 1),
                                               result->sweeps[0].deconvolved.responses->rate / 4.0))
        ur_note(notes, _("The sweep ends near %.0f Hz; nothing above that was measured."),
                law->high_hz);
}

static bool is_overdriven(const double *distortion)
{
    for (int band = 0; band < UR_BAND_COUNT; band++)
        if (distortion[band] > HEAVY_DISTORTION && ur_band_centre_hz(band) > BASS_HZ)
            return true;
    return false;
}

static void describe_damage(const UrSweepResponses *result, GStrvBuilder *warnings)
{
    if (result->clock_ppm != 0)
        ur_note(
            warnings,
            result->clock_ppm > 0
                ? _("The recorder’s clock ran %s ppm faster than the player’s. That was undone.")
                : _("The recorder’s clock ran %s ppm slower than the player’s. That was undone."),
            ur_number_fixed(fabs(result->clock_ppm), 0).text);
    if (result->clipped > 0)
        ur_note(warnings,
                _("The recording is clipped in %zu samples, which falsifies the response. Record "
                  "it again at a lower level."),
                result->clipped);
    if (result->repeated > 0)
        ur_note(warnings, _("The recorder repeated %zu samples. They were taken out."),
                result->repeated);
    /* Saturation makes edges too, one after another. */
    const bool is_saturated =
        result->jump_count == UR_MAX_JUMPS && is_overdriven(result->sweeps[0].distortion);
    for (size_t i = 0; i < result->jump_count && !is_saturated; i++)
        ur_note(warnings,
                _("The recording jumps at %s s: samples were lost, or something knocked, so what "
                  "was swept "
                  "later may be mistimed. Record it again."),
                ur_number_fixed(result->jumps[i], 2).text);
}

static void describe_timing(const UrSweepResponses *result, GStrvBuilder *notes,
                            GStrvBuilder *warnings)
{
    size_t speakers = 0;
    for (size_t i = 0; i < result->count; i++)
        speakers += !result->sweeps[i].is_repeat;
    if (result->averaged > 1)
        ur_note(notes, _("The excitation repeats its sweep; all %zu were averaged."),
                result->averaged);
    if (result->count > 1)
        ur_note(notes, _("The recording holds %zu sweeps."), result->count);
    if (speakers > 1 && result->spacing == UR_SPACING_ROUND)
        ur_note(notes,
                _("The loudspeakers’ relative timing takes the pause between sweeps as %s s."),
                ur_number_fixed(result->pause, 1).text);
    if (speakers > 1 && result->spacing == UR_SPACING_UNKNOWN)
        ur_note(warnings, _("The pause between the sweeps is unknown, so the loudspeakers’ "
                            "relative timing is lost. Give the whole series that was played."));
}

void ur_describe_sweeps(const UrSweepResponses *result, GStrvBuilder *notes, GStrvBuilder *warnings)
{
    describe_divisor(result, notes, warnings);
    describe_damage(result, warnings);
    describe_timing(result, notes, warnings);
}

const double *ur_trusted_distortion(const UrSweepResponses *result, size_t index)
{
    /* What a gap sets ahead of the response would pass for harmonics. */
    const bool has_gap = result->jump_count > 0 && result->jump_count < UR_MAX_JUMPS;
    return has_gap ? NULL : result->sweeps[index].distortion;
}

char *ur_distortion_text(double share)
{
    return share >= LEAST_DISTORTION ? g_strdup(ur_number_fixed(100 * share, 1).text) : NULL;
}

void ur_describe_distortion(const double *shares, GStrvBuilder *notes)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (int band = 0; band < UR_BAND_COUNT && shares; band++) {
        g_autofree char *percent = ur_distortion_text(shares[band]);
        if (!percent)
            continue;
        const UrBandParameters octave = {(int)lround(ur_band_centre_hz(band))};
        g_autofree char *label = ur_band_label(&octave);
        g_string_append(list, list->len > 0 ? ", " : "");
        /* Translators: a share, and a frequency such as "2 kHz". */
        g_string_append_printf(list, _("%s %% at %s"), percent, label);
    }
    if (list->len > 0)
        ur_note(notes, _("Harmonic distortion: %s."), list->str);
}

void ur_describe_sweep(const UrSweepResponses *result, size_t index, GStrvBuilder *notes,
                       GStrvBuilder *warnings)
{
    const UrSweepResponse *sweep = &result->sweeps[index];
    const UrDeconvolved *found = &sweep->deconvolved;
    if (found->kind == UR_EXCITATION_MLS)
        ur_note(notes,
                _("The excitation is a maximum-length sequence; its periods were averaged."));
    if (found->kind == UR_EXCITATION_IRS)
        ur_note(notes,
                _("The excitation is an inverse-repeated sequence; its periods were averaged."));
    if (found->added_delay > 0)
        ur_note(notes,
                _("The recording began after the excitation did, so the response is delayed by "
                  "%s ms."),
                ur_number_fixed(1000 * found->added_delay, 1).text);
    if (!isnan(sweep->interruption))
        ur_note(notes, _("Another sound comes %s s after the sweep; the response ends there."),
                ur_number_fixed(sweep->interruption, 2).text);
    const double *distortion = ur_trusted_distortion(result, index);
    if (distortion && is_overdriven(distortion))
        ur_note(warnings, _("The distortion passes 10 %%: the loudspeaker or the recorder was "
                            "overdriven. Measure at a lower level."));
    if (found->is_cut_short)
        ur_note(warnings, _("The recording stops too soon: part of the decay is missing."));
    if (found->peak_to_noise_db < LEAST_PEAK_TO_NOISE_DB)
        ur_note(warnings, _("The response hardly stands out of the noise. Check that this is the "
                            "excitation that was played."));
}
