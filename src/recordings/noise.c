#include "recordings/noise.h"

#include "acoustics/fade.h"
#include "core/bands.h"
#include "core/buffer.h"
#include "core/decibel.h"
#include "core/fft.h"
#include "core/interpolate.h"
#include "core/median.h"

#define WINDOW_S 0.1
#define GUARD_S 0.01 /* between the noise and the direct sound */
#define BURST 4.0    /* times the median energy: a cough or a harmonic, not the steady noise */
#define FLOOR 1e-30

enum { MAX_WINDOWS = 16, MIN_WINDOW = 32, PADDING = 4 };

/* The base-ten third-octaves of IEC 61260, ten to a decade, from 31.5 Hz. */
static const UrBandScale thirds = {31.622776601683793, 10 * G_LN2 / G_LN10};

/* Adds `weight` times each band's mean power density, under a window that rises over `rise`
 * samples and falls over `fall`. */
static void add_densities(const UrSignals *response, double start, size_t length, size_t rise,
                          size_t fall, double weight, size_t bands, double *densities)
{
    const size_t size = ur_fft_good_size(PADDING * length);
    g_autofree float *cut = g_new(float, length);
    ur_autobuffer float complex *spectrum = ur_buffer_new(ur_fft_bins(size), sizeof *spectrum);
    ur_read_from(response->samples, response->length, round(start), 1, cut, length);

    double window_energy = 0;
    for (size_t n = 0; n < length; n++) {
        const double phase = MIN(
            1, MIN(((double)n + 0.5) / (double)rise, ((double)(length - n) - 0.5) / (double)fall));
        const double window = 0.5 - 0.5 * cos(G_PI * phase);
        cut[n] *= (float)window;
        window_energy += window * window;
    }
    ur_fft_forward_padded(size, cut, length, spectrum);

    const double bins_per_hz = (double)size / response->rate;
    for (size_t band = 0; band < bands; band++) {
        const size_t first = (size_t)lround(ur_band_hz(thirds, (double)band - 0.5) * bins_per_hz);
        const size_t last =
            CLAMP((size_t)lround(ur_band_hz(thirds, (double)band + 0.5) * bins_per_hz), first + 1,
                  ur_fft_bins(size));
        const double power = ur_energy((const float *)(spectrum + first), 2 * (last - first));
        densities[band] += weight * power / (double)(last - first) / window_energy;
    }
}

/* Welch's method (1967) between samples `first` and `end`, leaving out bursts. False if no window
 * fits, or if most are digital silence. */
static bool measure_noise(const UrSignals *response, size_t first, size_t end, size_t window,
                          size_t bands, double *densities)
{
    double energies[MAX_WINDOWS], sorted[MAX_WINDOWS];
    const size_t hop = window / 2;
    size_t count = 0;
    for (; count < MAX_WINDOWS && first + count * hop + window <= end; count++)
        sorted[count] = energies[count] =
            ur_energy(response->samples + end - count * hop - window, window);
    const double median = ur_median(sorted, count);
    if (!(median > 0))
        return false;

    size_t steady = 0;
    for (size_t i = 0; i < count; i++)
        steady += energies[i] <= BURST * median;
    for (size_t i = 0; i < count; i++)
        if (energies[i] <= BURST * median)
            add_densities(response, (double)(end - i * hop - window), window, hop, hop,
                          1 / (double)steady, bands, densities);
    return true;
}

static double snr_db(const UrNoiseSpectrum *spectrum, size_t band)
{
    return spectrum->signal_db[band] - spectrum->noise_db[band];
}

/* The frequency at which the SNR crosses `needed`, between a band above it and its neighbour. */
static double crossing_hz(const UrNoiseSpectrum *spectrum, size_t inside, int step, double needed)
{
    const size_t outside = inside + step;
    if (outside >= spectrum->count)
        return spectrum->frequency_hz[inside];
    const double share = (snr_db(spectrum, inside) - needed) /
                         (snr_db(spectrum, inside) - snr_db(spectrum, outside));
    return ur_band_hz(thirds, (double)inside + step * share);
}

static void find_range(const UrNoiseSpectrum *spectrum, double needed, const double within[2],
                       double range[2])
{
    size_t widest = 0, run = 0;
    for (size_t band = 0; band < spectrum->count; band++) {
        const double frequency = spectrum->frequency_hz[band];
        run = snr_db(spectrum, band) >= needed && frequency >= within[0] && frequency <= within[1]
                  ? run + 1
                  : 0;
        if (run > widest) {
            widest = run;
            range[0] = crossing_hz(spectrum, band + 1 - run, -1, needed);
            range[1] = crossing_hz(spectrum, band, +1, needed);
        }
    }
}

UrNoiseSpectrum ur_noise_spectrum(const UrSignals *response, double direct)
{
    UrNoiseSpectrum spectrum = {.clears_30_db = {NAN, NAN}, .clears_45_db = {NAN, NAN}};

    /* Zero padding at either end says nothing of the noise. */
    size_t first = 0, end = response->length;
    while (end > 0 && response->samples[end - 1] == 0)
        end--;
    while (first < end && response->samples[first] == 0)
        first++;
    const size_t onset = (size_t)CLAMP(direct, 0, (double)end);
    const size_t guard = (size_t)(GUARD_S * response->rate);
    const size_t window = MIN((size_t)(WINDOW_S * response->rate), (end - onset) / 3);
    if (window < MIN_WINDOW)
        return spectrum;

    size_t bands = 0;
    while (bands < UR_MAX_NOISE_BANDS && ur_band_hz(thirds, (double)bands) < 0.46 * response->rate)
        bands++;
    double signal[UR_MAX_NOISE_BANDS] = {0}, noise[UR_MAX_NOISE_BANDS] = {0};
    spectrum.from_tail =
        !measure_noise(response, first, onset - MIN(onset, guard), window, bands, noise);
    /* Nor does a fade-out, which begins a little before it can be seen. */
    const size_t kept = spectrum.from_tail
                            ? ur_length_before_fade(response->samples + onset, end - onset)
                            : end - onset;
    if (kept < end - onset)
        end = onset + MAX(kept - kept / 10, window);
    const size_t tail = MAX(window, (end - onset) / 10);
    if (spectrum.from_tail && !measure_noise(response, end - tail, end, window, bands, noise))
        return spectrum;
    add_densities(response, direct - (double)guard, guard + window, guard / 2, window / 4, 1, bands,
                  signal);

    spectrum.count = bands;
    for (size_t band = 0; band < bands; band++) {
        spectrum.frequency_hz[band] = ur_band_hz(thirds, (double)band);
        spectrum.signal_db[band] = ur_db_from_power(MAX(signal[band], FLOOR));
        spectrum.noise_db[band] = ur_db_from_power(MAX(noise[band], FLOOR));
    }
    find_range(&spectrum, 30, (double[]){0, INFINITY}, spectrum.clears_30_db);
    find_range(&spectrum, 45, spectrum.clears_30_db, spectrum.clears_45_db);
    return spectrum;
}
