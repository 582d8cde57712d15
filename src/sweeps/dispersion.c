#include "sweeps/dispersion.h"

#include "acoustics/band-envelope.h"
#include "acoustics/excerpt.h"
#include "core/buffer.h"
#include "core/decibel.h"
#include "core/fft.h"
#include "core/median.h"

#define REACH_S 0.3        /* to each side of the peak, for the bands' arrivals */
#define ARRIVAL_SHARE 0.06 /* of a band's peak power */
#define TOP_HZ 18000.0     /* higher up, converters' filters delay the sound */
#define TREBLE_RATIO 4.0   /* the top two octaves lie above most crossovers */
#define DOUBT_CYCLES 1.4   /* of the top frequency, in delay over those two octaves */
#define STEP_CYCLES 0.25

enum { BANDS = 16, PER_OCTAVE = 3, DIRECT_CYCLES = 512, STEPS = 120 };

/* In cycles: the integral of ur_sweep_scale over frequency, with no delay at `pivot_hz`. */
static double phase_of(const UrSweepLaw *law, double hz, double pivot_hz)
{
    if (law->is_linear)
        return hz * (hz / 2 - pivot_hz);
    return hz > 0 ? hz * (log(hz / pivot_hz) - 1) : 0;
}

static double bin_hz(const UrSpectra *spectrum, size_t bin)
{
    return (double)bin * spectrum->rate / (double)spectrum->size;
}

static float complex undone(const UrSpectra *spectrum, size_t bin, const UrSweepLaw *law,
                            double error, double pivot_hz)
{
    const double cycles = error * phase_of(law, bin_hz(spectrum, bin), pivot_hz);
    return spectrum->values[bin] * cexpf(I * (float)(2 * G_PI * (cycles - round(cycles))));
}

static double band_arrival(const UrSpectra *spectrum, double hz)
{
    g_auto(UrEnvelope) envelope = ur_band_envelope(spectrum, hz, hz / 12);
    const float *power = envelope.power;
    const double least = ARRIVAL_SHARE * power[ur_peak_index(power, envelope.count)];
    size_t n = 0;
    while (n + 1 < envelope.count && (power[n] < least || power[n + 1] > power[n]))
        n++;
    return (double)n * envelope.step;
}

/* The median slope of the bands' arrivals (Theil and Sen). `arrival` is that at the top. */
static double coarse_error(const UrSpectra *spectrum, const UrSweepLaw *law, double top,
                           double *arrival)
{
    double scales[BANDS], times[BANDS], slopes[BANDS * BANDS];
    size_t count = 0, pairs = 0;
    for (; count < BANDS; count++) {
        const double hz = top * exp2(-(double)count / PER_OCTAVE);
        if (hz < law->low_hz && count > PER_OCTAVE)
            break;
        scales[count] = ur_sweep_scale(law, hz) - ur_sweep_scale(law, top);
        times[count] = band_arrival(spectrum, hz);
        for (size_t i = 0; i < count; i++)
            slopes[pairs++] = (times[i] - times[count]) / (scales[i] - scales[count]);
    }
    const double slope = ur_median(slopes, pairs);
    for (size_t i = 0; i < count; i++)
        times[i] -= slope * scales[i];
    *arrival = ur_median(times, count);
    return slope;
}

/* The spectrum of the time around `arrival`, with `error` undone and the treble made white. */
static UrSpectra *direct_treble(const UrSpectra *spectrum, const UrSweepLaw *law, double error,
                                double top, double arrival)
{
    const int rate = spectrum->rate;
    ur_autobuffer float complex *values = ur_buffer_new(spectrum->bins, sizeof *values);
    for (size_t k = 0; k < spectrum->bins; k++)
        values[k] = undone(spectrum, k, law, error, top);
    g_autoptr(UrSignals) whole = ur_signals_new_unset(1, spectrum->size, rate);
    ur_fft_inverse_scaled(spectrum->size, values, 1 / (float)spectrum->size, whole->samples);

    const size_t length = (size_t)(DIRECT_CYCLES * rate / top);
    g_autoptr(UrSignals) part =
        ur_excerpt(whole, llround(arrival * rate) - (gint64)length / 2, length);
    ur_fade_ends(part->samples, length, length / 4, length / 4);
    UrSpectra *treble = ur_spectrum_new(part->samples, length, length, rate);
    g_autofree double *below = g_new0(double, treble->bins + 1);
    for (size_t k = 0; k < treble->bins; k++)
        below[k + 1] = below[k] + cabsf(treble->values[k]);
    for (size_t k = 0; k < treble->bins; k++) {
        const double across = (bin_hz(treble, k) / top * TREBLE_RATIO - 1) / (TREBLE_RATIO - 1);
        const size_t from = k - k / 8, to = MIN(k + k / 8 + 1, treble->bins);
        const double level = MAX((below[to] - below[from]) / (double)(to - from), 1e-30);
        treble->values[k] *=
            across > 0 && across < 1 ? (float)(sqrt(sin(G_PI * across)) / level) : 0;
    }
    return treble;
}

/* The envelope's peak, read between the samples. */
static double peak_with(const UrSpectra *treble, const UrSweepLaw *law, double error, double top)
{
    const size_t bins = MIN((size_t)(top / bin_hz(treble, 1)) + 1, treble->bins);
    const size_t size = ur_fft_good_size(4 * bins);
    ur_autobuffer float complex *values = ur_buffer_new0(size, sizeof *values);
    ur_autobuffer float complex *analytic = ur_buffer_new(size, sizeof *analytic);
    for (size_t k = (size_t)((double)bins / TREBLE_RATIO); k < bins; k++)
        values[k] = undone(treble, k, law, error, top / 2);
    ur_fft_complex(size, +1, values, analytic);
    g_autofree float *power = g_new(float, size);
    for (size_t n = 0; n < size; n++)
        power[n] = crealf(analytic[n] * conjf(analytic[n]));
    const size_t n = ur_peak_index(power, size);
    const double before = sqrtf(power[(n + size - 1) % size]), after = sqrtf(power[(n + 1) % size]);
    const double at = sqrtf(power[n]), bend = 2 * at - before - after;
    return bend > 0 ? at + (after - before) * (after - before) / (8 * bend) : at;
}

/* The further error at which the peak is highest: on a grid, then on one ten times finer. */
static double sharpest(const UrSpectra *treble, const UrSweepLaw *law, double top, double step,
                       double *peak)
{
    double best = 0;
    *peak = 0;
    for (int round = 0; round < 2; round++) {
        const double centre = best;
        const int reach = round == 0 ? STEPS / 2 : 10;
        for (int i = -reach; i <= reach; i++) {
            const double error = centre + i * (round == 0 ? 2 * step : step / 5);
            const double height = peak_with(treble, law, error, top);
            if (height > *peak) {
                *peak = height;
                best = error;
            }
        }
    }
    return best;
}

UrDispersion ur_find_dispersion(const UrSignals *quotient, gint64 peak, const UrSweepLaw *law)
{
    const int rate = quotient->rate;
    const double top = MIN(0.9 * law->high_hz, TOP_HZ);
    const double cycle =
        1 / top / (ur_sweep_scale(law, top) - ur_sweep_scale(law, top / TREBLE_RATIO));
    const size_t reach = (size_t)(REACH_S * rate);
    g_autoptr(UrSignals) part = ur_excerpt(quotient, peak - (gint64)reach, 2 * reach);
    ur_fade_ends(part->samples, part->length, reach / 4, reach / 4);
    g_autoptr(UrSpectra) spectrum = ur_spectrum_new(part->samples, part->length, 3 * reach, rate);

    double arrival, plain, corrected;
    const double coarse = coarse_error(spectrum, law, top, &arrival);
    g_autoptr(UrSpectra) treble = direct_treble(spectrum, law, coarse, top, arrival);
    const double error = coarse + sharpest(treble, law, top, STEP_CYCLES * cycle, &corrected);
    plain = peak_with(treble, law, -coarse, top);
    return (UrDispersion){error, ur_db_from_amplitude(corrected / plain), DOUBT_CYCLES * cycle};
}
