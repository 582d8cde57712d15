#include "directions/late.h"

#include <string.h>

#include "core/fft.h"
#include "directions/spectrum.h"

enum { LEVEL_ORDER = 4, LEVEL_HARMONICS = (LEVEL_ORDER + 1) * (LEVEL_ORDER + 1) };

/* Second order holds a head's phases up to here. Above, only magnitudes are fitted (Schörkhuber,
 * Zaunschirm and Höldrich, 2018). */
#define PHASES_TOP_HZ 1500.0
/* An order of levels with less of the energy than this is not worth its transforms. */
#define NEGLIGIBLE_ORDER 1e-3

typedef struct {
    UrMeasuredPattern *pattern;
    size_t size, bins, channels;
    double bin_hz;
    float complex *spectra; /* channels × bins × directions */
    float harmonics[LEVEL_HARMONICS][UR_EVEN_DIRECTIONS];
} Fit;

UrVector ur_even_direction(size_t index)
{
    const double z = 1 - (2 * (double)index + 1) / UR_EVEN_DIRECTIONS, radius = sqrt(1 - z * z);
    const double angle = G_PI * (3 - sqrt(5)) * (double)index;
    return (UrVector){{radius * cos(angle), radius * sin(angle), z}};
}

static float complex *values_at(const Fit *fit, size_t channel, size_t bin)
{
    return fit->spectra + (channel * fit->bins + bin) * UR_EVEN_DIRECTIONS;
}

static UrDiffuseResponse *diffuse_at(const Fit *fit, size_t channel, size_t bin)
{
    return &fit->pattern->diffuse[channel * fit->bins + bin];
}

static double inverse_power(int acn)
{
    return 2 * ur_harmonic_order(acn) + 1;
}

static void sample_sphere(Fit *fit)
{
    const int rate = fit->pattern->responses->rate;
    ur_autobuffer float complex *spectrum = ur_buffer_new(fit->bins, sizeof *spectrum);
    for (int acn = 0; acn < LEVEL_HARMONICS; acn++) {
        const UrPolynomial harmonic = ur_harmonic(acn);
        for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++)
            fit->harmonics[acn][i] = (float)ur_polynomial_at(&harmonic, ur_even_direction(i));
    }
    for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++) {
        const UrBlend blend = ur_measured_blend(fit->pattern, ur_even_direction(i));
        for (size_t channel = 0; channel < fit->channels; channel++) {
            ur_spectrum_fill(spectrum, fit->size, 1);
            const double delay =
                ur_measured_multiply(fit->pattern, (int)channel, &blend, rate, fit->size, spectrum);
            ur_spectrum_delay(spectrum, fit->size, delay * rate);
            for (size_t k = 0; k < fit->bins; k++)
                values_at(fit, channel, k)[i] = spectrum[k];
        }
    }
}

static void project(const Fit *fit, const float complex *values, int count, double complex *weights)
{
    for (int acn = 0; acn < count; acn++) {
        float complex sum = 0;
        for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++)
            sum += fit->harmonics[acn][i] * values[i];
        weights[acn] = sum * inverse_power(acn) / UR_EVEN_DIRECTIONS;
    }
}

static double complex mean_product(const float complex *a, const float complex *b)
{
    double complex sum = 0;
    for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++)
        sum += a[i] * conjf(b[i]);
    return sum / UR_EVEN_DIRECTIONS;
}

/* The same for two sums of harmonics. */
static double complex harmonic_product(const double complex *a, const double complex *b, int first,
                                       int end)
{
    double complex sum = 0;
    for (int acn = first; acn < end; acn++)
        sum += a[acn] * conj(b[acn]) / inverse_power(acn);
    return sum;
}

static void store_filter(const Fit *fit, size_t channel, size_t filter, float complex *spectrum)
{
    ur_spectrum_delay(spectrum, fit->size, (double)fit->pattern->late_lead);
    ur_fft_inverse_scaled(fit->size, spectrum, 1 / (float)fit->size,
                          ur_signals_at(fit->pattern->late, channel, filter));
}

/* With a mean square of one. */
static UrPolynomial levels_in_band(const Fit *fit, size_t channel, int band)
{
    float complex levels[UR_EVEN_DIRECTIONS] = {0};
    const double top_hz = 0.85 * (double)fit->bins * fit->bin_hz;
    const double centre = fmin(ur_band_centre_hz(band), top_hz / G_SQRT2);
    const size_t end = (size_t)ceil(centre * G_SQRT2 / fit->bin_hz);
    for (size_t k = MIN(end / 2, end - 1); k < end; k++)
        for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++)
            levels[i] += values_at(fit, channel, k)[i] * conjf(values_at(fit, channel, k)[i]);
    for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++)
        levels[i] = sqrtf(crealf(levels[i]) + 1e-30F);
    double complex weights[LEVEL_HARMONICS];
    project(fit, levels, LEVEL_HARMONICS, weights);
    const double whole = creal(harmonic_product(weights, weights, 0, LEVEL_HARMONICS));
    int orders = LEVEL_ORDER + 1;
    while (orders > 1 && creal(harmonic_product(weights, weights, (orders - 1) * (orders - 1),
                                                LEVEL_HARMONICS)) < NEGLIGIBLE_ORDER * whole)
        orders--;
    const double kept = creal(harmonic_product(weights, weights, 0, orders * orders));
    UrPolynomial polynomial = {0};
    for (int acn = 0; acn < orders * orders; acn++) {
        const UrPolynomial harmonic = ur_harmonic(acn);
        ur_polynomial_add(&polynomial, creal(weights[acn]) / sqrt(kept), &harmonic);
    }
    return polynomial;
}

static void fit_levels(const Fit *fit)
{
    ur_autobuffer float complex *spectrum = ur_buffer_new(fit->bins, sizeof *spectrum);
    fit->pattern->levels = g_new(UrPolynomial, fit->channels * UR_BAND_COUNT);
    /* The responses' taper has no minimum phase, so the magnitude is held from where it starts. */
    const size_t flat = fit->bins * 85 / 100;
    for (size_t channel = 0; channel < fit->channels; channel++) {
        for (size_t k = 0; k < fit->bins; k++)
            spectrum[k] = (float)sqrt(diffuse_at(fit, channel, MIN(k, flat))->power);
        ur_spectrum_minimum_phase(spectrum, fit->size);
        store_filter(fit, channel, 0, spectrum);
        for (int band = 0; band < UR_BAND_COUNT; band++)
            fit->pattern->levels[channel * UR_BAND_COUNT + (size_t)band] =
                levels_in_band(fit, channel, band);
    }
}

/* Fits the magnitudes of `values`, with the phases that `weights` have from the bin below. */
static void fit_magnitudes(const Fit *fit, const float complex *values, double complex *weights)
{
    float complex fitted[UR_EVEN_DIRECTIONS] = {0};
    for (int acn = 0; acn < UR_LATE_HARMONICS; acn++)
        for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++)
            fitted[i] += (float complex)weights[acn] * fit->harmonics[acn][i];
    for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++)
        fitted[i] *= sqrtf(crealf(values[i] * conjf(values[i])) /
                           (crealf(fitted[i] * conjf(fitted[i])) + 1e-20F));
    project(fit, fitted, UR_LATE_HARMONICS, weights);
}

/* A Hermitian matrix of two rows. */
typedef struct {
    double left, right;
    double complex cross;
} Covariance;

static double root_determinant(Covariance c)
{
    return sqrt(c.left * c.right - creal(c.cross * conj(c.cross)));
}

/* In the bass both ears hear the same, and the matrix is all but singular. */
static Covariance regular(double complex left, double complex right, double complex cross)
{
    const double least = 1e-5 * creal(left + right) + 1e-30;
    return (Covariance){creal(left) + least, creal(right) + least, cross};
}

/* Mixes two ears as little as gives them the measured energies and coherence in a diffuse field.
 * The mixing matrix is the geometric mean of the wanted covariance and the inverse of theirs. */
static void match_covariance(const Fit *fit, size_t bin, double complex *left,
                             double complex *right)
{
    const Covariance want = regular(diffuse_at(fit, 0, bin)->power, diffuse_at(fit, 1, bin)->power,
                                    mean_product(values_at(fit, 0, bin), values_at(fit, 1, bin)));
    const Covariance have = regular(harmonic_product(left, left, 0, UR_LATE_HARMONICS),
                                    harmonic_product(right, right, 0, UR_LATE_HARMONICS),
                                    harmonic_product(left, right, 0, UR_LATE_HARMONICS));
    const double wanted = root_determinant(want), had = root_determinant(have);
    const Covariance mix = {want.left / wanted + have.right / had,
                            want.right / wanted + have.left / had,
                            want.cross / wanted - have.cross / had};
    const double scale = sqrt(wanted / had) / root_determinant(mix);
    for (int acn = 0; acn < UR_LATE_HARMONICS; acn++) {
        const double complex a = left[acn], b = right[acn];
        left[acn] = scale * (mix.left * a + mix.cross * b);
        right[acn] = scale * (conj(mix.cross) * a + mix.right * b);
    }
}

static void match_power(double power, double complex *weights)
{
    const double had = creal(harmonic_product(weights, weights, 0, UR_LATE_HARMONICS));
    for (int acn = 0; had > 0 && acn < UR_LATE_HARMONICS; acn++)
        weights[acn] *= sqrt(power / had);
}

static void fit_phases(const Fit *fit)
{
    g_autofree UrDiffuseResponse *fitted =
        g_memdup2(fit->pattern->diffuse, fit->channels * fit->bins * sizeof *fitted);
    for (size_t channel = 0; channel < fit->channels; channel++) {
        UrDiffuseResponse *own = fitted + channel * fit->bins;
        for (size_t k = (size_t)(PHASES_TOP_HZ / fit->bin_hz) + 1; k < fit->bins; k++) {
            memcpy(own[k].harmonics, own[k - 1].harmonics, sizeof own->harmonics);
            fit_magnitudes(fit, values_at(fit, channel, k), own[k].harmonics);
        }
        for (size_t k = 0; k < fit->bins; k++)
            match_power(own[k].power, own[k].harmonics);
    }
    for (size_t k = 0; fit->channels == 2 && k < fit->bins; k++)
        match_covariance(fit, k, fitted[k].harmonics, fitted[fit->bins + k].harmonics);
    ur_autobuffer float complex *spectrum = ur_buffer_new(fit->bins, sizeof *spectrum);
    for (size_t channel = 0; channel < fit->channels; channel++) {
        for (size_t acn = 0; acn < UR_LATE_HARMONICS; acn++) {
            for (size_t k = 0; k < fit->bins; k++)
                spectrum[k] = (float complex)fitted[channel * fit->bins + k].harmonics[acn];
            store_filter(fit, channel, acn, spectrum);
        }
    }
}

void ur_fit_late(UrMeasuredPattern *pattern)
{
    const UrSignals *responses = pattern->responses;
    g_autofree Fit *fit = g_new(Fit, 1);
    fit->pattern = pattern;
    fit->size =
        ur_fft_good_size((size_t)(2 * (pattern->before + pattern->after) * responses->rate));
    fit->bins = ur_fft_bins(fit->size);
    fit->channels = responses->inputs;
    fit->bin_hz = responses->rate / (double)fit->size;
    ur_autobuffer float complex *spectra = fit->spectra =
        ur_buffer_new(fit->channels * fit->bins * UR_EVEN_DIRECTIONS, sizeof *spectra);
    sample_sphere(fit);
    pattern->diffuse = g_new(UrDiffuseResponse, fit->channels * fit->bins);
    for (size_t i = 0; i < fit->channels * fit->bins; i++) {
        const float complex *values = spectra + i * UR_EVEN_DIRECTIONS;
        pattern->diffuse[i].power = creal(mean_product(values, values));
        project(fit, values, UR_LATE_HARMONICS, pattern->diffuse[i].harmonics);
    }
    const bool has_phases = pattern->form == UR_LATE_PHASES;
    pattern->late = ur_signals_new_matrix_unset(fit->channels, has_phases ? UR_LATE_HARMONICS : 1,
                                                fit->size, responses->rate);
    pattern->late_lead = has_phases ? fit->size / 3 : 0;
    (has_phases ? fit_phases : fit_levels)(fit);
}
