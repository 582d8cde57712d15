#include "room/bands.h"

#include <string.h>

#include "core/buffer.h"
#include "room/pulses.h"

/* The crossover above a band is a step at the octave's edge, blurred by a Gaussian. It has fallen
 * to 2e-5 at half the band's least rate. All three are in multiples of the band's centre. */
static const double CROSSOVER = G_SQRT2, BLUR = 0.1, LEAST_RATE = 3.65;
/* Its filter is cut off after this many standard deviations in time. */
static const double FILTER_DEVIATIONS = 4.2;
enum { BLOCK = 16384 }; /* samples filtered between looks for a cancellation */

/* The share of this band and all lower ones. */
static double share_up_to(int band, double frequency_hz)
{
    if (band < 0 || band == UR_BAND_COUNT - 1)
        return band >= 0;
    return erfc((frequency_hz / ur_band_centre_hz(band) - CROSSOVER) / (BLUR * G_SQRT2)) / 2;
}

double ur_band_share(int band, double frequency_hz)
{
    return share_up_to(band, frequency_hz) - share_up_to(band - 1, frequency_hz);
}

double ur_wall_reflection(const double absorption[UR_BAND_COUNT], int reflections,
                          double frequency_hz)
{
    double amplitude = 0;
    for (int band = 0; band < UR_BAND_COUNT; band++)
        amplitude +=
            ur_band_share(band, frequency_hz) * pow(1 - absorption[band], reflections / 2.0);
    return amplitude;
}

/* The zero-phase filter for share_up_to, with 2 * *reach + 1 taps. */
static float *crossover_taps(int band, double rate, size_t *reach)
{
    const double centre = 2 * G_PI * ur_band_centre_hz(band) / rate; /* radians a sample */
    *reach = (size_t)(FILTER_DEVIATIONS / (BLUR * centre));
    float *taps = g_new(float, 2 * *reach + 1), *middle = taps + *reach;
    double sum = 0;
    for (size_t n = 1; n <= *reach; n++) {
        const double phase = centre * (double)n;
        middle[n] =
            (float)(sin(CROSSOVER * phase) / (G_PI * (double)n) * exp(-pow(BLUR * phase, 2) / 2));
        *(middle - n) = middle[n];
        sum += 2 * middle[n];
    }
    *middle = (float)(CROSSOVER * centre / G_PI);
    /* The offset of a dense response must pass exactly. */
    for (size_t n = 0; n <= 2 * *reach; n++)
        taps[n] *= (float)(1 / (sum + CROSSOVER * centre / G_PI));
    return taps;
}

static bool bands_alike(const UrRoom *room, int a, int b)
{
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        if (room->absorption[wall][a] != room->absorption[wall][b])
            return false;
    return true;
}

/* The next band down that needs a run of its own, or -1. One run serves three equal bands at most,
 * since a crossover far below its rate costs more than another run. */
static int next_run(const UrRoom *room, int band)
{
    int lower = band - 1;
    while (lower >= 0 && bands_alike(room, lower, band))
        lower--;
    return lower < 0 ? -1 : MAX(lower, band - 3);
}

static void sum_up_to(const UrPair *pair, int band, UrSpan span, float *samples);

/* Adds the response of `band` and all below it, made at a fraction of the rate, with zeros between
 * its samples. The crossover above the band fills those in. */
static void add_coarse(const UrPair *pair, int band, UrSpan span, float *samples)
{
    const ptrdiff_t step = (ptrdiff_t)(span.rate / (LEAST_RATE * ur_band_centre_hz(band)));
    g_assert(step >= 1);
    const ptrdiff_t skip = (step - span.first % step) % step;
    const UrSpan coarse = {span.rate / (double)step, (span.first + skip) / step,
                           (span.count - skip + step - 1) / step};
    ur_autobuffer float *below = ur_buffer_new(coarse.count, sizeof *below);
    sum_up_to(pair, band, coarse, below);
    for (size_t n = 0; n < coarse.count; n++)
        samples[skip + n * step] += below[n];
}

/* The response of `band` and all below it, with `band` standing in for those above: this band's
 * own, plus the low-passed difference to those below. */
static void sum_up_to(const UrPair *pair, int band, UrSpan span, float *samples)
{
    const int lower = next_run(pair->room, band);
    if (lower < 0) {
        ur_image_sum(pair, band, span, samples);
        return;
    }
    size_t reach;
    g_autofree float *taps = crossover_taps(lower, span.rate, &reach);
    const UrSpan wide = ur_span_widen(span, reach);
    ur_autobuffer float *difference = ur_buffer_new(wide.count, sizeof *difference);
    ur_image_sum(pair, band, wide, difference);
    memcpy(samples, difference + reach, span.count * sizeof *samples);
    for (size_t n = 0; n < wide.count; n++)
        difference[n] = -difference[n];
    add_coarse(pair, lower, wide, difference);

    for (size_t n = 0; n < span.count && !ur_progress_cancelled(pair->progress); n += BLOCK)
        ur_kernels()->filter(taps, 2 * reach + 1, difference + n, MIN(BLOCK, span.count - n),
                             samples + n);
}

void ur_band_sum(const UrPair *pair, UrSpan span, float *samples)
{
    int top = UR_BAND_COUNT - 1;
    while (top > 0 && ur_band_centre_hz(top - 1) >= span.rate / 2)
        top--;
    const int lower = next_run(pair->room, top);
    if (lower < 0 || LEAST_RATE * ur_band_centre_hz(lower) <= span.rate) {
        sum_up_to(pair, top, span, samples);
        return;
    }
    /* The highest crossover straddles the Nyquist frequency, so it needs a higher rate. */
    const UrSpan fine_span = ur_span_fine(span);
    ur_autobuffer float *fine = ur_buffer_new(fine_span.count, sizeof *fine);
    sum_up_to(pair, top, fine_span, fine);
    ur_halve_rate(fine, span.count, samples);
}
