#include "room/bands.h"

#include <string.h>

#include "core/buffer.h"
#include "room/kernels.h"

enum { BLOCK = 16384 }; /* samples filtered between looks for a cancellation */

double ur_wall_reflection(const double absorption[UR_BAND_COUNT], int reflections,
                          double frequency_hz)
{
    double amplitude = 0;
    for (int band = 0; band < UR_BAND_COUNT; band++)
        amplitude +=
            ur_crossover_gain(band, frequency_hz) * pow(1 - absorption[band], reflections / 2.0);
    return amplitude;
}

bool ur_walls_alike(const UrRoom *room, int a, int b)
{
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        if (room->absorption[wall][a] != room->absorption[wall][b])
            return false;
    return true;
}

/* The next band down that needs a run of its own, or -1. A run is one image sum. It serves three
 * equal bands at most, since a crossover far below the sample rate costs more than another run. */
static int next_run(const UrPair *pair, int band)
{
    int lower = band - 1;
    while (lower >= 0 && ur_walls_alike(pair->room, lower, band) &&
           pair->terms[lower] == pair->terms[band])
        lower--;
    return lower < 0 ? -1 : MAX(lower, band - 3);
}

static void sum_up_to(const UrPair *pair, int band, UrSpan span, float *samples);

/* Adds the response of `band` and all below it, made at a fraction of the rate, with zeros between
 * its samples. The crossover above the band is the interpolation filter. */
static void add_coarse(const UrPair *pair, int band, UrSpan span, float *samples)
{
    const ptrdiff_t step = (ptrdiff_t)(span.rate / (UR_CROSSOVER_RATE * ur_band_centre_hz(band)));
    g_assert(step >= 1);
    const ptrdiff_t skip = (step - span.first % step) % step;
    const UrSpan coarse = {span.rate / (double)step, (span.first + skip) / step,
                           (span.count - skip + step - 1) / step};
    ur_autobuffer float *below =
        ur_buffer_new(ur_pair_channels(pair) * coarse.count, sizeof *below);
    sum_up_to(pair, band, coarse, below);
    for (size_t channel = 0; channel < ur_pair_channels(pair); channel++)
        for (size_t n = 0; n < coarse.count; n++)
            samples[channel * span.count + skip + n * step] += below[channel * coarse.count + n];
}

/* The response with each band's own absorption up to `band`, and that of `band` above it. It is
 * this band's response plus the low-passed difference between the lower bands' and that. */
static void sum_up_to(const UrPair *pair, int band, UrSpan span, float *samples)
{
    const int lower = next_run(pair, band);
    if (lower < 0) {
        ur_image_sum(pair, band, span, samples);
        return;
    }
    size_t reach;
    g_autofree float *taps = ur_crossover_taps(lower, span.rate, &reach);
    const UrSpan wide = ur_span_widen(span, reach);
    const size_t channels = ur_pair_channels(pair);
    ur_autobuffer float *difference = ur_buffer_new(channels * wide.count, sizeof *difference);
    ur_image_sum(pair, band, wide, difference);
    for (size_t channel = 0; channel < channels; channel++)
        memcpy(samples + channel * span.count, difference + channel * wide.count + reach,
               span.count * sizeof *samples);
    for (size_t n = 0; n < channels * wide.count; n++)
        difference[n] = -difference[n];
    add_coarse(pair, lower, wide, difference);

    for (size_t channel = 0; channel < channels; channel++)
        for (size_t n = 0; n < span.count && !ur_progress_cancelled(pair->progress); n += BLOCK)
            ur_kernels()->filter(taps, 2 * reach + 1, difference + channel * wide.count + n,
                                 MIN(BLOCK, span.count - n), samples + channel * span.count + n);
}

void ur_band_sum(const UrPair *pair, UrSpan span, float *samples)
{
    int top = UR_BAND_COUNT - 1;
    while (top > 0 && ur_band_centre_hz(top - 1) >= span.rate / 2)
        top--;
    const int lower = next_run(pair, top);
    if (lower < 0 || UR_CROSSOVER_RATE * ur_band_centre_hz(lower) <= span.rate) {
        sum_up_to(pair, top, span, samples);
        return;
    }
    /* The highest crossover straddles the Nyquist frequency, so it needs a higher rate. */
    const UrSpan fine_span = ur_span_fine(span);
    ur_autobuffer float *fine =
        ur_buffer_new(ur_pair_channels(pair) * fine_span.count, sizeof *fine);
    sum_up_to(pair, top, fine_span, fine);
    ur_halve_rates(pair, fine, span, samples, span.count);
}
