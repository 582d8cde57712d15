#include "patterns/samples.h"

#include <glib/gi18n.h>

#include "causal/tone-curve.h"
#include "core/decibel.h"
#include "core/fft.h"
#include "core/limits.h"
#include "directions/spectrum.h"

#define RESPONSE_S 0.02

bool ur_check_directions(const UrVector *directions, size_t count, GError **error)
{
    if (count > UR_MAX_PATTERN_DIRECTIONS)
        return ur_fail(error, UR_ERROR_LIMIT, _("it has %zu directions; the limit is %d"), count,
                       UR_MAX_PATTERN_DIRECTIONS);
    const double gap = ur_widest_gap(directions, count);
    return gap <= UR_WIDEST_GAP_DEGREES ||
           ur_fail(error, UR_ERROR_INVALID,
                   _("it covers too few directions: some lie %.0f° from the nearest that it has, "
                     "and %.0f° is the limit. Echoes come from all sides, above and below too"),
                   gap, UR_WIDEST_GAP_DEGREES);
}

UrSignals *ur_pattern_responses_new(size_t directions, size_t channels, int rate, GError **error)
{
    const size_t length = ur_fft_good_size((size_t)(RESPONSE_S * rate));
    if (directions * channels * length <= UR_MAX_TOTAL_SAMPLES)
        return ur_signals_new_matrix_unset(directions, channels, length, rate);
    g_set_error(error, UR_ERROR, UR_ERROR_LIMIT,
                _("it has too many directions for a rate of %d Hz"), rate);
    return NULL;
}

void ur_response_of_levels(const double *hz, const double *db, size_t count,
                           const UrSignals *responses, size_t channel)
{
    g_autofree double *known_hz = g_new(double, count), *known_db = g_new(double, count);
    UrToneCurve curve = {0, known_hz, known_db};
    for (size_t n = 0; n < count; n++) {
        known_hz[curve.count] = hz[n];
        known_db[curve.count] = db[n];
        curve.count += !isnan(db[n]);
    }
    const size_t size = responses->length;
    ur_autobuffer float complex *spectrum = ur_buffer_new(ur_fft_bins(size), sizeof *spectrum);
    for (size_t k = 0; k < ur_fft_bins(size); k++)
        spectrum[k] = (float)ur_amplitude_from_db(
            ur_tone_curve_db(&curve, fmax(1, (double)k * responses->rate / (double)size)));
    ur_spectrum_minimum_phase(spectrum, size);
    ur_fft_inverse_scaled(size, spectrum, 1 / (float)size, ur_signals_channel(responses, channel));
}

/* Magnitude and phase each run along straight lines; beyond the top, the phase keeps its slope. */
void ur_response_of_transfer(const double *hz, const float complex *values, size_t count,
                             const UrSignals *responses, size_t channel)
{
    const size_t size = responses->length;
    ur_autobuffer float complex *spectrum = ur_buffer_new(ur_fft_bins(size), sizeof *spectrum);
    for (size_t k = 0, n = 0; k < ur_fft_bins(size); k++) {
        const double here = (double)k * responses->rate / (double)size;
        while (n + 2 < count && hz[n + 1] < here)
            n++;
        const double share = (here - hz[n]) / (hz[n + 1] - hz[n]), held = CLAMP(share, 0, 1);
        const double phase = cargf(values[n]) + share * cargf(values[n + 1] * conjf(values[n]));
        spectrum[k] =
            (float complex)(((1 - held) * cabsf(values[n]) + held * cabsf(values[n + 1])) *
                            cexp(I * phase) * (k % 2 ? -1 : 1));
    }
    ur_spectrum_taper(spectrum, size);
    ur_fft_inverse_scaled(size, spectrum, 1 / (float)size, ur_signals_channel(responses, channel));
}
