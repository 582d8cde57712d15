#include "acoustics/excerpt.h"

#include <math.h>
#include <string.h>

#include "core/parallel.h"

#define FIRST_SHARE 0.3F /* of the peak: an earlier sound that strong is the direct one */

enum { HALF_WIDTH = 64, TAPS = 2 * HALF_WIDTH, PHASES = 4096, LANES = 8 };

static void copy_part(const UrSignals *signals, size_t channel, gint64 from, float *part,
                      size_t length)
{
    const gint64 first = MAX(from, 0), end = MIN(from + (gint64)length, (gint64)signals->length);
    if (first < end)
        memcpy(part + (first - from), ur_signals_channel(signals, channel) + first,
               (size_t)(end - first) * sizeof *part);
}

UrSignals *ur_excerpt(const UrSignals *signals, gint64 from, size_t length)
{
    UrSignals *part = ur_signals_new(signals->channels, length, signals->rate);
    for (size_t c = 0; c < signals->channels; c++)
        copy_part(signals, c, from, ur_signals_channel(part, c), length);
    return part;
}

UrSignals *ur_excerpt_channel(const UrSignals *signals, size_t channel, gint64 from, size_t length)
{
    UrSignals *part = ur_signals_new(1, length, signals->rate);
    copy_part(signals, channel, from, part->samples, length);
    return part;
}

gint64 ur_peak_near(const UrSignals *signals, size_t channel, gint64 centre, size_t reach)
{
    const gint64 from = centre - (gint64)reach;
    g_autoptr(UrSignals) part = ur_excerpt_channel(signals, channel, from, 2 * reach + 1);
    return from + (gint64)ur_peak_index(part->samples, part->length);
}

gint64 ur_first_strong_peak(const UrSignals *signal)
{
    const float peak = fabsf(signal->samples[ur_peak_index(signal->samples, signal->length)]);
    gint64 n = 0;
    while (fabsf(signal->samples[n]) < FIRST_SHARE * peak)
        n++;
    return ur_peak_near(signal, 0, n, (size_t)signal->rate / 4000);
}

void ur_fade_ends(float *samples, size_t length, size_t fade_in, size_t fade_out)
{
    for (size_t n = 0; n < MIN(fade_in, length); n++)
        samples[n] *= (float)(0.5 - 0.5 * cos(G_PI * (double)n / (double)fade_in));
    for (size_t n = 0; n < MIN(fade_out, length); n++)
        samples[length - 1 - n] *= (float)(0.5 - 0.5 * cos(G_PI * (double)n / (double)fade_out));
}

typedef struct {
    const UrSignals *signals;
    UrSignals *result;
    double step;
    float *kernels; /* for each fraction of a sample, a sinc under a Blackman window */
} Pace;

static void read_channel(size_t channel, void *data)
{
    const Pace *pace = data;
    g_autoptr(UrSignals) padded = ur_excerpt_channel(pace->signals, channel, 1 - HALF_WIDTH,
                                                     pace->signals->length + TAPS + 1);
    float *result = ur_signals_channel(pace->result, channel);
    for (size_t n = 0; n < pace->result->length; n++) {
        const size_t position = (size_t)llround((double)n * pace->step * PHASES);
        const float *samples = padded->samples + position / PHASES;
        const float *kernel = pace->kernels + position % PHASES * TAPS;
        float sums[LANES] = {0};
        for (size_t tap = 0; tap < TAPS; tap += LANES)
            for (size_t lane = 0; lane < LANES; lane++)
                sums[lane] += samples[tap + lane] * kernel[tap + lane];
        for (size_t lane = 0; lane < LANES; lane++)
            result[n] += sums[lane];
    }
}

UrSignals *ur_read_at_pace(const UrSignals *signals, double step)
{
    g_autofree float *kernels = g_new(float, (size_t)PHASES *TAPS);
    for (int phase = 0; phase < PHASES; phase++)
        for (int tap = 0; tap < TAPS; tap++) {
            const double x = G_PI * (tap + 1 - HALF_WIDTH - (double)phase / PHASES);
            const double window = 0.42 + 0.5 * cos(x / HALF_WIDTH) + 0.08 * cos(2 * x / HALF_WIDTH);
            kernels[phase * TAPS + tap] = (float)(x == 0 ? 1 : window * sin(x) / x);
        }
    const size_t length = (size_t)((double)signals->length / step);
    Pace pace = {signals, ur_signals_new(signals->channels, length, signals->rate), step, kernels};
    ur_parallel_for(signals->channels, read_channel, &pace);
    return pace.result;
}
