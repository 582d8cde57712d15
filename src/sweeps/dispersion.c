#include "sweeps/dispersion.h"

#include "acoustics/band-envelope.h"
#include "acoustics/excerpt.h"
#include "core/buffer.h"
#include "core/fft.h"
#include "core/median.h"
#include "sweeps/excess-phase.h"

#define REACH_S 0.3        /* to each side of the peak, for the bands' arrivals */
#define ARRIVAL_SHARE 0.06 /* of a band's peak power */
#define TOP_HZ 18000.0     /* higher up, converters' filters delay the sound */
#define TREBLE_RATIO 4.0   /* the top two octaves lie above most crossovers */

enum { BANDS = 16, PER_OCTAVE = 3, DIRECT_CYCLES = 512, STEPS = 60 };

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

/* The response with `error` undone; the top frequency keeps its time. */
static UrSignals *response_with(const UrSpectra *spectrum, const UrSweepLaw *law, double error,
                                double top)
{
    ur_autobuffer float complex *values = ur_buffer_new(spectrum->bins, sizeof *values);
    for (size_t k = 0; k < spectrum->bins; k++)
        values[k] = undone(spectrum, k, law, error, top);
    UrSignals *whole = ur_signals_new_unset(1, spectrum->size, spectrum->rate);
    ur_fft_inverse_scaled(spectrum->size, values, 1 / (float)spectrum->size, whole->samples);
    return whole;
}

/* The spectrum of the time around `arrival`, with the treble made white and the rest left out. */
static UrSpectra *direct_treble(const UrSignals *whole, double top, double arrival)
{
    const int rate = whole->rate;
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

/* The further error at which the peak is highest, to half a `cycle`. */
static double sharpest(const UrSpectra *treble, const UrSweepLaw *law, double top, double cycle)
{
    double best = 0, highest = 0;
    for (int i = -STEPS; i <= STEPS; i++) {
        const double height = peak_with(treble, law, i * cycle / 2, top);
        if (height > highest) {
            highest = height;
            best = i * cycle / 2;
        }
    }
    return best;
}

typedef struct {
    double error;
    double misfit; /* cycles, RMS */
} PhaseFit;

static void remove_line(double *values, size_t count)
{
    const double middle = (double)(count - 1) / 2;
    double mean = 0, moment = 0, spread = 0;
    for (size_t i = 0; i < count; i++) {
        mean += values[i] / (double)count;
        moment += values[i] * ((double)i - middle);
        spread += ((double)i - middle) * ((double)i - middle);
    }
    for (size_t i = 0; i < count; i++)
        values[i] -= mean + moment / spread * ((double)i - middle);
}

/* The further error that explains the excess phase of the treble best. */
static PhaseFit fit_phase(const UrSignals *response, gint64 arrival, const UrSweepLaw *law,
                          double top)
{
    size_t bins;
    double step_hz;
    g_autofree double *cycles = ur_excess_phase(response, arrival, top, &bins, &step_hz);
    const size_t first = (size_t)((double)bins / TREBLE_RATIO), count = bins - first;
    double *found = cycles + first;
    g_autofree double *shape = g_new(double, count);
    for (size_t i = 0; i < count; i++)
        shape[i] = -phase_of(law, (double)(first + i) * step_hz, top);
    remove_line(found, count);
    remove_line(shape, count);
    double product = 0, norm = 0, total = 0;
    for (size_t i = 0; i < count; i++) {
        product += found[i] * shape[i];
        norm += shape[i] * shape[i];
        total += found[i] * found[i];
    }
    return (PhaseFit){product / norm,
                      sqrt(MAX(total - product * product / norm, 0) / (double)count)};
}

/* The first strong peak near `arrival`. */
static gint64 direct_peak(const UrSignals *response, double arrival, double top)
{
    const size_t reach = (size_t)(DIRECT_CYCLES / 8.0 * response->rate / top);
    const gint64 from = llround(arrival * response->rate) - (gint64)reach;
    g_autoptr(UrSignals) part = ur_excerpt(response, from, 2 * reach);
    return from + ur_first_strong_peak(part);
}

/* The short window bends a smeared pulse's phase, so the fit is repeated on the mended one. */
static PhaseFit settle(const UrSpectra *spectrum, const UrSweepLaw *law, double top, double arrival,
                       double error)
{
    PhaseFit fit = {0};
    for (int round = 0; round < 3; round++) {
        g_autoptr(UrSignals) response = response_with(spectrum, law, error, top);
        const gint64 peak = direct_peak(response, arrival, top);
        fit = fit_phase(response, peak, law, top);
        error += fit.error;
    }
    return (PhaseFit){error, fit.misfit};
}

/* What crossovers, converters' filters and real loudspeakers were seen to feign, given the misfit.
 * Only a pure pulse has none; an ordinary loudspeaker has 0.01 to 0.02, and feigns up to 1.3.
 * With much more the fit means nothing. */
static double doubt_in_cycles(double misfit, double top)
{
    const double nearer_crossover = TOP_HZ / top;
    return MAX(CLAMP(180 * nearer_crossover * misfit, 0.1, 1.45), 2500 * misfit * misfit);
}

UrDispersion ur_find_dispersion(const UrSignals *quotient, gint64 peak, const UrSweepLaw *law)
{
    const int rate = quotient->rate;
    /* Clear of the sweep's own edge, which a track overestimates. */
    const double top = MIN(0.8 * law->high_hz, TOP_HZ);
    /* The error that spreads the treble over one cycle of its top frequency. */
    const double cycle =
        1 / top / (ur_sweep_scale(law, top) - ur_sweep_scale(law, top / TREBLE_RATIO));
    const size_t reach = (size_t)(REACH_S * rate);
    g_autoptr(UrSignals) part = ur_excerpt(quotient, peak - (gint64)reach, 2 * reach);
    ur_fade_ends(part->samples, part->length, reach / 4, reach / 4);
    g_autoptr(UrSpectra) spectrum = ur_spectrum_new(part->samples, part->length, 3 * reach, rate);

    double arrival;
    const double coarse = coarse_error(spectrum, law, top, &arrival);
    g_autoptr(UrSignals) response = response_with(spectrum, law, coarse, top);
    g_autoptr(UrSpectra) treble = direct_treble(response, top, arrival);
    const double sharp = coarse + sharpest(treble, law, top, cycle);
    const PhaseFit fit = settle(spectrum, law, top, arrival, sharp);
    return (UrDispersion){fit.error, doubt_in_cycles(fit.misfit, top) * cycle};
}
