#include "sweeps/estimate.h"

#include "acoustics/deconvolve.h"
#include "acoustics/excerpt.h"
#include "core/limits.h"
#include "sweeps/dispersion.h"

#define AMPLITUDE 0.5
#define LEAST_TOP_HZ 1000.0 /* under it, a room's own delays hide the direct sound */

static UrSignals *sweep_new(const UrSweepLaw *law, double phase, int rate)
{
    const double seconds = ur_sweep_time(law, law->high_hz) - ur_sweep_time(law, law->low_hz);
    const size_t length = (size_t)CLAMP(seconds * rate, UR_MIN_LENGTH, UR_MAX_TOTAL_SAMPLES);
    UrSignals *sweep = ur_signals_new_unset(1, length, rate);
    for (size_t n = 0; n < length; n++) {
        const double t = (double)n / rate;
        const double cycles = law->is_linear ? t * (law->low_hz + t / (2 * law->growth))
                                             : law->low_hz * law->growth * expm1(t / law->growth);
        sweep->samples[n] = (float)(AMPLITUDE * sin(2 * G_PI * cycles + phase));
    }
    ur_fade_ends(sweep->samples, length, law->is_linear ? length / 2000 : length / 50,
                 length / 500);
    return sweep;
}

static UrSignals *divide_by(const UrSignals *recording, size_t channel, const UrSweepLaw *law,
                            double phase)
{
    g_autoptr(UrSignals) sweep = sweep_new(law, phase, recording->rate);
    return ur_divide(ur_signals_channel(recording, channel), recording->length, sweep->samples,
                     sweep->length, sweep->rate);
}

/* A wrong phase mixes a response with its Hilbert transform, which begins ahead of the sound. */
static double causal_phase(const UrSignals *recording, size_t channel, const UrSweepLaw *law)
{
    g_autoptr(UrSignals) sine = divide_by(recording, channel, law, 0);
    g_autoptr(UrSignals) cosine = divide_by(recording, channel, law, G_PI / 2);
    const float *a = sine->samples, *b = cosine->samples;
    const size_t peak = ur_peak_index(a, sine->length);
    const size_t cycle = (size_t)ceil(recording->rate / law->high_hz);
    size_t onset = peak - MIN(peak, (size_t)recording->rate / 20);
    while (hypotf(a[onset], b[onset]) < fabsf(a[peak]) / 3)
        onset++;

    double aa = 0, ab = 0, bb = 0;
    /* Sums over a cycle of the top frequency leave out the ringing of the band's edge. */
    for (size_t n = onset - MIN(onset, 100 * cycle); n + 5 * cycle < onset; n++) {
        double x = 0, y = 0;
        for (size_t i = 0; i < 2 * cycle; i++) {
            x += a[n + i];
            y += b[n + i];
        }
        aa += x * x;
        ab += x * y;
        bb += y * y;
    }
    const double phase = (atan2(2 * ab, aa - bb) + G_PI) / 2;
    double extreme = 0;
    for (size_t n = onset; n < MIN(onset + 4 * cycle, sine->length); n++) {
        const double sample = cos(phase) * a[n] + sin(phase) * b[n];
        extreme = fabs(sample) > fabs(extreme) ? sample : extreme;
    }
    return extreme < 0 ? phase + G_PI : phase;
}

UrSignals *ur_estimate_sweep(const UrSignals *recording, size_t channel, const UrSweepTrack *track)
{
    UrSweepLaw heard = track->law, law = heard;
    /* A sweep's ends are lost in the noise, where the loudspeaker gives out. */
    law.low_hz = law.is_linear ? 0 : heard.low_hz / 2;
    law.high_hz = MIN(heard.high_hz * 1.06, recording->rate / 2.0);
    for (int round = 0; round < 2 && heard.high_hz > LEAST_TOP_HZ; round++) {
        g_autoptr(UrSignals) quotient = divide_by(recording, channel, &law, 0);
        const size_t peak = ur_peak_index(quotient->samples, quotient->length);
        const double error = ur_find_dispersion(quotient, (gint64)peak, &heard).error;
        if (fabs(error) < law.growth / 10)
            heard.growth = law.growth += error;
    }
    return sweep_new(&law, causal_phase(recording, channel, &law), recording->rate);
}
