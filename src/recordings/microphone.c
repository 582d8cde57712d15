#include "recordings/microphone.h"

#include <string.h>

#include "causal/log-grid.h"
#include "causal/tone-curve.h"
#include "core/buffer.h"
#include "core/decibel.h"
#include "core/fft.h"

#define REFERENCE_HZ 1000.0
/* Where a microphone is deafer than this, it recorded mostly noise. */
#define LARGEST_CHANGE_DB 20.0
/* Padding, so that the correction's ringing in the bass does not wrap round. */
#define RINGING_S 0.5

static void find_correction(const UrCurveFile *calibration, int rate, UrBinRange bins,
                            float complex *correction)
{
    const UrToneCurve curve = {calibration->count, calibration->hz, calibration->db};
    const double reference_db = ur_tone_curve_db(&curve, REFERENCE_HZ);
    UrLogGrid grid;
    ur_log_grid_init(&grid, rate);
    double power[UR_MAX_NODES];
    for (size_t node = 0; node < grid.count; node++) {
        const double db = reference_db - ur_tone_curve_db(&curve, grid.hz[node]);
        power[node] =
            pow(ur_amplitude_from_db(CLAMP(db, -LARGEST_CHANGE_DB, LARGEST_CHANGE_DB)), 2);
    }
    double complex by_node[UR_MAX_NODES];
    ur_log_grid_minimum_phase(&grid, power, by_node);
    ur_log_grid_spread_complex(&grid, by_node, bins, correction);
}

UrSignals *ur_remove_microphone(const UrSignals *recording, const UrCurveFile *calibration)
{
    const size_t size = ur_fft_good_size(recording->length + (size_t)(RINGING_S * recording->rate));
    const UrBinRange bins = {0, (double)recording->rate / (double)size, ur_fft_bins(size)};
    g_autofree float complex *correction = g_new(float complex, bins.count);
    find_correction(calibration, recording->rate, bins, correction);

    ur_autobuffer float complex *spectrum = ur_buffer_new(bins.count, sizeof *spectrum);
    ur_autobuffer float *samples = ur_buffer_new(size, sizeof *samples);
    ur_fft_forward_padded(size, recording->samples, recording->length, spectrum);
    for (size_t k = 0; k < bins.count; k++)
        spectrum[k] *= correction[k];
    ur_fft_inverse_scaled(size, spectrum, 1 / (float)size, samples);
    UrSignals *corrected = ur_signals_new(1, recording->length, recording->rate);
    memcpy(corrected->samples, samples, recording->length * sizeof *samples);
    return corrected;
}
