#include "io/resample.h"

#include <glib/gi18n.h>
#include <soxr.h>

#include "core/limits.h"
#include "system/memory.h"

#define PASS_BAND 0.95

size_t ur_resampled_length(size_t length, int old_rate, int rate)
{
    return ((guint64)length * rate + old_rate / 2) / old_rate;
}

static UrSignals *resample(const UrSignals *signals, int rate, double scale, GError **error)
{
    if (signals->rate == rate)
        return ur_signals_ref(signals);

    const size_t length = ur_resampled_length(signals->length, signals->rate, rate);
    if (length > UR_MAX_TOTAL_SAMPLES / MAX(signals->channels, 1))
        return ur_fail_null(error, UR_ERROR_LIMIT,
                            _("At %d Hz the audio would hold more than the limit of %d samples."),
                            rate, UR_MAX_TOTAL_SAMPLES);

    if (!ur_memory_check(length * signals->channels * sizeof(float), 0, error))
        return NULL;

    soxr_io_spec_t io = soxr_io_spec(SOXR_FLOAT32_I, SOXR_FLOAT32_I);
    io.scale = scale;
    soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, SOXR_ROLLOFF_NONE);
    quality.passband_end = PASS_BAND;
    const soxr_runtime_spec_t one_thread = soxr_runtime_spec(1);

    g_autoptr(UrSignals) result =
        ur_signals_new_matrix(signals->outputs, signals->inputs, length, rate);
    for (size_t channel = 0; channel < signals->channels && length > 0; channel++) {
        const soxr_error_t failure = soxr_oneshot(
            signals->rate, rate, 1, ur_signals_channel(signals, channel), signals->length, NULL,
            ur_signals_channel(result, channel), length, NULL, &io, &quality, &one_thread);
        if (failure)
            return ur_fail_null(error, UR_ERROR_INVALID,
                                _("Cannot resample from %d Hz to %d Hz: %s."), signals->rate, rate,
                                failure);
    }
    return g_steal_pointer(&result);
}

UrSignals *ur_resample_audio(const UrSignals *signals, int rate, GError **error)
{
    return resample(signals, rate, 1, error);
}

UrSignals *ur_resample_response(const UrSignals *signals, int rate, GError **error)
{
    return resample(signals, rate, (double)signals->rate / rate, error);
}
