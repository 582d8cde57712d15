#include "causal/speaker-field.h"

#include <string.h>

#include "causal/bins.h"
#include "causal/directed.h"
#include "core/buffer.h"
#include "core/fft.h"

/* The direct sound is sought this far to either side of the time that the distance gives. */
#define SEARCH_S 0.006
/* Its window is flat from before its onset to after, and tapers for as long again. */
#define BEFORE_S 0.001
#define AFTER_S 0.002

#define WINDOW_LOWEST_HZ 500.0
/* Patterns that leave less of the direct sound's power than this are not undone any further. */
#define FAINTEST_PATTERN 0.01

static float complex *new_spectrum(size_t bins)
{
    return ur_buffer_new0(bins, sizeof(float complex));
}

/* Adds `wave` as it arrives at a point, times `sign`. */
static void add_wave(const UrSpeakerField *field, const float complex *wave, UrVector point,
                     const UrTransducer *pattern, double sign, size_t bins, float complex *sum)
{
    const UrObservations *observations = field->observations;
    const double distance = ur_observations_distance(observations, field->speaker, point);
    ur_autobuffer float complex *shaped = ur_direct_patterns(
        &observations->setup, &observations->tiling, field->speaker, point, pattern);
    for (size_t k = 0; shaped && k < bins; k++)
        shaped[k] *= wave[k];
    ur_bins_add_delayed(shaped ? shaped : wave,
                        distance / observations->setup.speed * observations->tiling.bin_hz,
                        sign / distance, 0, bins, sum);
}

void ur_speaker_field_add_direct(const UrSpeakerField *field, UrVector point,
                                 const UrTransducer *pattern, float complex *spectrum)
{
    add_wave(field, field->direct, point, pattern, 1, field->observations->tiling.bins, spectrum);
}

/* The mean of the responses, each taken back to the loudspeaker and through the patterns, as a
 * circular signal. */
static float *steer(const UrSpeakerField *field, float complex *const *spectra, const double *gains,
                    size_t bins)
{
    const UrObservations *observations = field->observations;
    const UrFieldSetup *setup = &observations->setup;
    const UrTiling *tiling = &observations->tiling;
    ur_autobuffer float complex *sum = new_spectrum(tiling->bins);
    ur_autobuffer float *lost = ur_buffer_new0(bins, sizeof *lost); /* of the weight, to patterns */
    double weight = 0;
    for (size_t m = 0; m < setup->microphone_count; m++) {
        if (!field->usable[m])
            continue;
        /* Far microphones hear less of the direct sound, so they count for less. */
        const double distance =
            ur_observations_distance(observations, field->speaker, setup->microphones[m]);
        const float complex *spectrum =
            spectra[ur_pair_index(setup->speaker_count, m, field->speaker)];
        ur_autobuffer float complex *matched = ur_direct_patterns(
            setup, tiling, field->speaker, setup->microphones[m], ur_microphone_pattern(setup, m));
        for (size_t k = 0; matched && k < bins; k++) {
            lost[k] += (1 - ur_norm(matched[k])) / (float)(distance * distance);
            matched[k] = conjf(matched[k]) * spectrum[k];
        }
        ur_bins_add_delayed(matched ? matched : spectrum, -distance / setup->speed * tiling->bin_hz,
                            (gains ? gains[m] : 1) / distance, 0, bins, sum);
        weight += 1 / (distance * distance);
    }
    for (size_t k = 0; k < bins; k++)
        sum[k] /= fmaxf(1 - lost[k] / (float)weight, (float)FAINTEST_PATTERN);
    float *signal = ur_buffer_new(tiling->size, sizeof *signal);
    ur_fft_inverse_scaled(tiling->size, sum, (float)(1 / (weight * (double)tiling->size)), signal);
    return signal;
}

static size_t wrapped(ptrdiff_t sample, size_t size)
{
    return (size_t)(sample < 0 ? sample + (ptrdiff_t)size : sample);
}

/* In seconds: the first peak that is at least half as tall as the tallest. */
static double find_onset(const UrTiling *tiling, const float *signal)
{
    const ptrdiff_t reach = (ptrdiff_t)(SEARCH_S * tiling->rate);
    float tallest = 0;
    for (ptrdiff_t n = -reach; n <= reach; n++)
        tallest = fmaxf(tallest, fabsf(signal[wrapped(n, tiling->size)]));
    ptrdiff_t n = -reach;
    while (n < reach &&
           (fabsf(signal[wrapped(n, tiling->size)]) < tallest / 2 ||
            fabsf(signal[wrapped(n + 1, tiling->size)]) > fabsf(signal[wrapped(n, tiling->size)])))
        n++;
    return (double)n / tiling->rate;
}

static float complex *window_direct(const UrSpeakerField *field, const float *signal)
{
    const UrTiling *tiling = &field->observations->tiling;
    ur_autobuffer float *kept = ur_buffer_new0(tiling->size, sizeof *kept);
    const ptrdiff_t first = (ptrdiff_t)ceil((field->lateness - 2 * BEFORE_S) * tiling->rate);
    const ptrdiff_t last = (ptrdiff_t)floor((field->lateness + 2 * AFTER_S) * tiling->rate);
    for (ptrdiff_t n = first; n <= last; n++) {
        const double time = (double)n / tiling->rate - field->lateness;
        const double beyond = fmax(0, fmax(-time / BEFORE_S, time / AFTER_S) - 1);
        kept[wrapped(n, tiling->size)] =
            signal[wrapped(n, tiling->size)] * (float)(0.5 + 0.5 * cos(G_PI * beyond));
    }
    float complex *spectrum = new_spectrum(tiling->bins);
    ur_fft_forward(tiling->size, kept, spectrum);
    return spectrum;
}

/* Under a band's triangle: the mean of conj(a) b. */
static double complex band_cross(const UrTileBand *band, const float complex *a,
                                 const float complex *b)
{
    double complex sum = 0;
    for (size_t k = band->low; k <= band->high; k++)
        sum += ur_tiling_triangle(band, k) * conjf(a[k]) * b[k];
    return sum / (double)(band->high - band->low);
}

/* In each band the model takes the recordings' power, and the phase of their direct sound. In the
 * bass that sound outlasts its window, but there the whole responses agree well enough. */
static void fit_model_gain(UrSpeakerField *field)
{
    const UrObservations *observations = field->observations;
    const UrFieldSetup *setup = &observations->setup;
    field->model_gain = new_spectrum(observations->model_bins);
    double log_gains = 0, bands = 0;
    for (size_t b = 0; b < observations->model_bands; b++) {
        const UrTileBand *band = &observations->tiling.bands[b];
        double complex cross = 0;
        double recorded = 0, modelled = 0;
        for (size_t m = 0; m < setup->microphone_count; m++) {
            if (!field->usable[m])
                continue;
            const size_t pair = ur_pair_index(setup->speaker_count, m, field->speaker);
            const float complex *real = observations->recorded[pair],
                                *model = observations->modelled[pair];
            cross += field->gains[m] * band_cross(band, model, real);
            recorded += pow(field->gains[m], 2) * creal(band_cross(band, real, real));
            modelled += creal(band_cross(band, model, model));
        }
        if (band->hz > WINDOW_LOWEST_HZ)
            cross = band_cross(band, field->model_direct, field->direct);
        if (!(recorded > 0 && modelled > 0))
            continue;
        const float complex gain =
            (float complex)(sqrt(recorded / modelled) * cexp(I * carg(cross)));
        for (size_t k = band->low; k <= band->high; k++)
            field->model_gain[k] += ur_tiling_triangle(band, k) * gain;
        const double share = ur_share_in_band(field->bands.played, band->hz);
        log_gains += share * 0.5 * log(recorded / modelled);
        bands += share;
    }
    field->model_level = exp(log_gains / fmax(bands, 1e-9));
}

float complex *ur_speaker_field_model_echoes(const UrSpeakerField *field, UrVector point,
                                             const UrTransducer *pattern,
                                             const float complex *simulated)
{
    const size_t bins = field->observations->model_bins;
    float complex *echoes = ur_buffer_new(bins, sizeof *echoes);
    memcpy(echoes, simulated, bins * sizeof *echoes);
    add_wave(field, field->model_direct, point, pattern, -1, bins, echoes);
    for (size_t k = 0; k < bins; k++)
        echoes[k] *= field->model_gain[k];
    return echoes;
}

static void split_model(UrSpeakerField *field)
{
    const UrObservations *observations = field->observations;
    const UrFieldSetup *setup = &observations->setup;
    ur_autobuffer float *steered =
        steer(field, observations->modelled, NULL, observations->model_bins);
    field->model_direct = window_direct(field, steered);
    fit_model_gain(field);
    for (size_t m = 0; m < setup->microphone_count; m++)
        if (field->usable[m])
            field->model_echoes[m] = ur_speaker_field_model_echoes(
                field, setup->microphones[m], ur_microphone_pattern(setup, m),
                observations->modelled[ur_pair_index(setup->speaker_count, m, field->speaker)]);
}

static void find_band(UrSpeakerField *field, const float *power)
{
    const UrObservations *observations = field->observations;
    UrNodeSums sums = {0};
    ur_log_grid_gather(&observations->grid, power, NULL,
                       ur_tiling_bins(&observations->tiling, observations->tiling.bins), &sums);
    field->bands = ur_find_speaker_bands(&observations->grid, &sums);
}

void ur_speaker_field_init(UrSpeakerField *field, const UrObservations *observations,
                           size_t speaker, bool *usable, const double *gains)
{
    const UrFieldSetup *setup = &observations->setup;
    const UrTiling *tiling = &observations->tiling;
    size_t count = 0;
    for (size_t m = 0; m < setup->microphone_count; m++)
        count += usable[m];
    *field = (UrSpeakerField){
        observations,
        speaker,
        usable,
        gains,
        count > 0,
        count > 0 || setup->model,
        {{0, setup->rate / 2.0}, {0, setup->rate / 2.0}},
        .echoes = g_new0(float complex *, setup->microphone_count),
        .model_echoes = g_new0(float complex *, setup->microphone_count),
    };
    if (count == 0)
        return;
    ur_autobuffer float *steered = steer(field, observations->recorded, gains, tiling->bins);
    field->lateness = find_onset(tiling, steered);
    field->direct = window_direct(field, steered);
    ur_autobuffer float *power = ur_buffer_new0(tiling->bins, sizeof *power);
    for (size_t m = 0; m < setup->microphone_count; m++) {
        if (!usable[m])
            continue;
        const float gain = (float)gains[m];
        const float complex *recorded =
            observations->recorded[ur_pair_index(setup->speaker_count, m, speaker)];
        float complex *echoes = field->echoes[m] = ur_buffer_new(tiling->bins, sizeof *echoes);
        for (size_t k = 0; k < tiling->bins; k++) {
            echoes[k] = gain * recorded[k];
            power[k] += ur_norm(echoes[k]);
        }
        add_wave(field, field->direct, setup->microphones[m], ur_microphone_pattern(setup, m), -1,
                 tiling->bins, echoes);
        ur_tiling_measure_spectrum(tiling, echoes, 1 / (double)count, &field->echo_power);
    }
    find_band(field, power);
    /* A subwoofer has no first peak to speak of. */
    if (field->bands.played[1] > WINDOW_LOWEST_HZ)
        field->polarity =
            copysign(1, steered[wrapped(lround(field->lateness * setup->rate), tiling->size)]);
    if (setup->model)
        split_model(field);
}

void ur_speaker_field_from_model(UrSpeakerField *field, double level, const UrProgress *progress)
{
    const UrObservations *observations = field->observations;
    const UrFieldSetup *setup = &observations->setup;
    const UrTiling *tiling = &observations->tiling;
    const UrSourceFilter *filter = ur_speaker_pattern(setup, field->speaker)->filter;
    ur_autobuffer float complex *wave = new_spectrum(tiling->bins);
    field->direct = new_spectrum(tiling->bins);
    for (size_t k = 0; k < tiling->bins; k++) {
        wave[k] = setup->model ? observations->model_direct[k] : 1;
        if (filter)
            wave[k] *= (float complex)ur_source_response(filter, (double)k * tiling->bin_hz);
        field->direct[k] = (float)level * wave[k];
    }
    if (!setup->model)
        return;
    field->model_direct = new_spectrum(observations->model_bins);
    field->model_gain = new_spectrum(observations->model_bins);
    for (size_t k = 0; k < observations->model_bins; k++) {
        field->model_direct[k] = wave[k];
        field->model_gain[k] = (float)level;
    }
    for (size_t listener = 0; listener < setup->listener_count; listener++) {
        const UrVector centre = setup->listeners[listener].position;
        const UrTransducer *pattern = &setup->listeners[listener].pattern;
        ur_autobuffer float complex *echoes =
            ur_observations_simulate(observations, field->speaker, centre, pattern, true, progress);
        add_wave(field, wave, centre, pattern, -1, tiling->bins, echoes);
        ur_tiling_measure_spectrum(tiling, echoes, level * level / (double)setup->listener_count,
                                   &field->echo_power);
    }
    ur_autobuffer float *power = ur_buffer_new(tiling->bins, sizeof *power);
    for (size_t k = 0; k < tiling->bins; k++)
        power[k] = ur_norm(wave[k]);
    find_band(field, power);
}

void ur_speaker_field_clear(UrSpeakerField *field)
{
    for (size_t m = 0; field->echoes && m < field->observations->setup.microphone_count; m++) {
        ur_buffer_free(field->echoes[m]);
        ur_buffer_free(field->model_echoes[m]);
    }
    g_free(field->usable);
    g_free(field->echoes);
    g_free(field->model_echoes);
    ur_buffer_free(field->direct);
    ur_buffer_free(field->model_direct);
    ur_buffer_free(field->model_gain);
}
