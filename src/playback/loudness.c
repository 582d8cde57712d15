#include "playback/loudness.h"

#include <ebur128.h>

#include "core/decibel.h"
#include "io/resample.h"

/* The K-weighting's shelf is at 1682 Hz, and libebur128's filter is unstable if that is past half
 * the rate. */
enum { LEAST_RATE_HZ = 8000 };

double ur_loudness(const float *samples, size_t length, int rate, GError **error)
{
    const double energy = ur_energy(samples, length);
    if (energy == 0 || !isfinite(energy))
        return -INFINITY;
    /* The meter ignores what is under -70 LKFS or shorter than a 400 ms block. So it is given the
     * signal at full scale and at least that long, and both changes are undone in the result. */
    const double peak = fabsf(samples[ur_peak_index(samples, length)]);
    const size_t padded = MAX(length, (size_t)(0.41 * rate));
    g_autoptr(UrSignals) scaled = ur_signals_new(1, padded, rate);
    for (size_t n = 0; n < length; n++)
        scaled->samples[n] = (float)(samples[n] / peak);
    g_autoptr(UrSignals) metered = ur_resample_audio(scaled, MAX(rate, LEAST_RATE_HZ), error);
    if (!metered)
        return NAN;

    ebur128_state *meter = ebur128_init(1, (unsigned long)metered->rate, EBUR128_MODE_I);
    double loudness = 0;
    if (!meter || ebur128_add_frames_float(meter, metered->samples, metered->length) != 0 ||
        ebur128_loudness_global(meter, &loudness) != 0)
        g_error("no memory for the loudness meter");
    ebur128_destroy(&meter);
    return loudness + ur_db_from_amplitude(peak) +
           ur_db_from_power(MAX(0.4 * rate / (double)length, 1));
}
