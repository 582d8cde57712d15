#include "study/scoring.h"

#include <string.h>

#include "core/buffer.h"
#include "core/decibel.h"
#include "core/fft.h"
#include "core/parallel.h"
#include "scene/derived.h"
#include "study/energy-profile.h"

/* With no evaluation band, colouration is judged where loudspeakers and the simulation are flat. */
#define USUAL_LOW_HZ 100.0
#define USUAL_HIGH_HZ 16000.0
#define USUAL_HIGH_OF_RATE 0.4

/* Schroeder's integral plunges at the end of any recording; a level reached only there is not. */
#define TRUSTED_SHARE_OF_LENGTH 0.98

enum { MOST_THIRDS = 64, BINS_IN_BLOCK = 512 };

static const double remainder_levels_db[UR_REMAINDER_COUNT] = {10, 20, 60};

typedef struct {
    UrResult *result;
    size_t speakers, microphones;
    bool is_matrix;
    ptrdiff_t half, early; /* T_min and T, in samples */
    size_t third_count;
    size_t third_edges[MOST_THIRDS + 1]; /* bins */
    /* For each channel of the outputs; the first stays empty for one that cannot be known. */
    UrEnergyProfile *profiles;
    double (*third_powers)[MOST_THIRDS];
} Scoring;

static double ratio_db(double numerator, double denominator)
{
    const double db = ur_db_from_power(numerator / denominator);
    return isfinite(db) ? db : NAN;
}

static bool has_every_speaker(const Scoring *scoring, size_t microphone)
{
    const bool *present = scoring->result->truth->present + microphone * scoring->speakers;
    return memchr(present, false, scoring->speakers) == NULL;
}

static void find_thirds(Scoring *scoring)
{
    const UrScene *scene = scoring->result->scene;
    const bool has_band = !isnan(scene->band[0]);
    const double low = has_band ? scene->band[0] : USUAL_LOW_HZ;
    const double high = has_band ? MIN(scene->band[1], scene->rate / 2.0)
                                 : MIN(USUAL_HIGH_HZ, USUAL_HIGH_OF_RATE * scene->rate);
    const UrSpectra *spectra = scoring->result->truth_spectra;
    scoring->third_count = (size_t)CLAMP(3 * log2(high / low) + 0.01, 0, MOST_THIRDS);
    for (size_t i = 0; i <= scoring->third_count; i++) {
        const double bin = low * exp2((double)i / 3) * (double)spectra->size / scene->rate;
        scoring->third_edges[i] = MIN((size_t)ceil(bin), spectra->bins);
    }
}

static double third_power(const Scoring *scoring, const float complex *spectrum, size_t third)
{
    const size_t *edges = scoring->third_edges + third;
    return ur_energy((const float *)(spectrum + edges[0]), 2 * (edges[1] - edges[0]));
}

static void add_product(float complex *restrict sum, const float complex *restrict a,
                        const float complex *restrict b, float scale, size_t count)
{
    for (size_t k = 0; k < count; k++)
        sum[k] += a[k] * b[k] * scale;
}

static void play_output(size_t channel, void *data)
{
    const Scoring *scoring = data;
    const UrResult *result = scoring->result;
    const size_t width = scoring->is_matrix ? scoring->microphones : scoring->speakers;
    const size_t microphone = channel / width, size = result->truth_spectra->size;
    float *output = ur_signals_channel(result->outputs, channel);
    if (!(scoring->is_matrix ? has_every_speaker(scoring, microphone)
                             : result->truth->present[channel])) {
        memset(output, 0, size * sizeof *output);
        return;
    }

    const size_t input = scoring->is_matrix ? channel % width : microphone;
    const size_t first = scoring->is_matrix ? 0 : channel % width;
    const size_t end = scoring->is_matrix ? scoring->speakers : first + 1;
    ur_autobuffer float complex *spectrum = ur_buffer_new0(ur_fft_bins(size), sizeof *spectrum);
    for (size_t speaker = first; speaker < end; speaker++)
        add_product(
            spectrum,
            ur_spectra_channel(result->truth_spectra, microphone * scoring->speakers + speaker),
            ur_spectra_channel(result->filter_spectra, speaker * scoring->microphones + input),
            1.0F / (float)size, ur_fft_bins(size));
    for (size_t third = 0; input == microphone && third < scoring->third_count; third++)
        scoring->third_powers[channel][third] = third_power(scoring, spectrum, third);
    ur_fft_inverse(size, spectrum, output);
    scoring->profiles[channel] = ur_energy_profile(output, result->outputs->length);
}

static double colouration(const Scoring *scoring, size_t pair, size_t output)
{
    const float complex *before = ur_spectra_channel(scoring->result->truth_spectra, pair);
    double sum = 0, squares = 0, count = 0;
    for (size_t third = 0; third < scoring->third_count; third++) {
        const double change =
            ratio_db(scoring->third_powers[output][third], third_power(scoring, before, third));
        if (!isnan(change)) {
            sum += change;
            squares += change * change;
            count++;
        }
    }
    return count > 0 ? sqrt(MAX(squares / count - pow(sum / count, 2), 0)) : NAN;
}

/* The largest power that loudspeakers `first` up to `end` put out together for one input. */
static double effort(const Scoring *scoring, size_t input, size_t first, size_t end)
{
    const UrSpectra *filters = scoring->result->filter_spectra;
    float largest[BINS_IN_BLOCK] = {0};
    for (size_t start = 0; start < filters->bins; start += BINS_IN_BLOCK) {
        const size_t count = MIN(BINS_IN_BLOCK, filters->bins - start);
        float power[BINS_IN_BLOCK] = {0};
        for (size_t speaker = first; speaker < end; speaker++) {
            const float complex *h =
                ur_spectra_channel(filters, speaker * scoring->microphones + input) + start;
            for (size_t k = 0; k < count; k++)
                power[k] += crealf(h[k]) * crealf(h[k]) + cimagf(h[k]) * cimagf(h[k]);
        }
        for (size_t k = 0; k < BINS_IN_BLOCK; k++)
            largest[k] = MAX(largest[k], power[k]);
    }
    return ratio_db(largest[ur_peak_index(largest, BINS_IN_BLOCK)], 1);
}

static double separation(const Scoring *scoring, size_t input)
{
    double own = 0, others = 0;
    for (size_t microphone = 0; microphone < scoring->microphones; microphone++) {
        const UrEnergyProfile *profile =
            &scoring->profiles[microphone * scoring->microphones + input];
        if (profile->remaining)
            *(microphone == input ? &own : &others) += profile->remaining[0];
    }
    return ratio_db(own, others);
}

/* A signal, and the sample at which its direct sound is due. */
typedef struct {
    const UrEnergyProfile *profile;
    ptrdiff_t centre;
} Pulse;

static double direct_energy(const Scoring *scoring, Pulse pulse)
{
    return ur_energy_between(pulse.profile, pulse.centre - scoring->half,
                             pulse.centre + scoring->half + 1);
}

static double direct_to_rest_db(const Scoring *scoring, Pulse pulse, ptrdiff_t limit)
{
    return ratio_db(direct_energy(scoring, pulse),
                    ur_energy_around(pulse.profile, pulse.centre, scoring->half, limit));
}

static double paper_dr(const Scoring *scoring, Pulse before, Pulse after, ptrdiff_t limit)
{
    return ratio_db(
        ur_energy_between(before.profile, before.centre + scoring->half + 1, before.centre + limit),
        ur_energy_around(after.profile, after.centre, scoring->half, limit));
}

/* `recorded` is how many samples the truth goes on for after its direct sound. */
static double remainder_time(Pulse pulse, double energy, double recorded, int rate)
{
    const double samples = (double)ur_energy_falls_to(pulse.profile, energy) - (double)pulse.centre;
    if (!(energy > 0) || samples > TRUSTED_SHARE_OF_LENGTH * recorded)
        return NAN;
    return MAX(samples, 0) / rate;
}

static void score_matched(const Scoring *scoring, Pulse before, Pulse after, UrScore *score)
{
    score->matched_dr_db = direct_to_rest_db(scoring, after, G_MAXINT32) -
                           direct_to_rest_db(scoring, before, G_MAXINT32);
    score->matched_dr_early_db = direct_to_rest_db(scoring, after, scoring->early) -
                                 direct_to_rest_db(scoring, before, scoring->early);
    score->pre_echo_db = ratio_db(ur_energy_between(after.profile, 0, after.centre - scoring->half),
                                  direct_energy(scoring, after));
}

static void score_as_paper(const Scoring *scoring, Pulse before, Pulse after, size_t row)
{
    UrScore *score = &scoring->result->scores[row];
    const int rate = scoring->result->scene->rate;
    const double total = before.profile->remaining[0];
    const double recorded =
        (double)(before.profile->length - scoring->result->truth->lead) - (double)before.centre;
    score->dr_db = paper_dr(scoring, before, after, G_MAXINT32);
    score->dr_early_db = paper_dr(scoring, before, after, scoring->early);
    for (int i = 0; i < UR_REMAINDER_COUNT; i++) {
        const double energy = total * pow(10, -remainder_levels_db[i] / 10);
        score->remainder_before_s[i] = remainder_time(before, energy, recorded, rate);
        score->remainder_after_s[i] = remainder_time(after, energy, recorded, rate);
    }
    scoring->result->curves[row] =
        (UrRowCurves){ur_energy_decay(before.profile, total, (size_t)before.centre, rate),
                      ur_energy_decay(after.profile, total, (size_t)after.centre, rate)};
}

/* In matrix mode the paper feeds every input at once. */
static void score_sums_as_paper(const Scoring *scoring, size_t row)
{
    size_t arrival = 0;
    g_autoptr(UrSignals) before = ur_result_before(scoring->result, row, &arrival);
    g_autoptr(UrSignals) after = ur_result_after(scoring->result, row);
    g_auto(UrEnergyProfile) first = ur_energy_profile(before->samples, before->length);
    g_auto(UrEnergyProfile) second = ur_energy_profile(after->samples, after->length);
    score_as_paper(scoring, (Pulse){&first, (ptrdiff_t)arrival},
                   (Pulse){&second, (ptrdiff_t)ur_result_peak(scoring->result)}, row);
}

static void score_row(size_t row, void *data)
{
    const Scoring *scoring = data;
    const UrResult *result = scoring->result;
    const UrTruth *truth = result->truth;
    UrScore *score = &result->scores[row];
    const size_t microphone = (size_t)score->microphone;
    const size_t speaker = scoring->is_matrix ? ur_scene_nearest_speaker(result->scene, microphone)
                                              : (size_t)score->speaker;
    const size_t pair = microphone * scoring->speakers + speaker;
    const size_t output = scoring->is_matrix ? microphone * (scoring->microphones + 1) : pair;

    g_auto(UrEnergyProfile) plain =
        ur_energy_profile(ur_signals_channel(truth->responses, pair), truth->responses->length);
    const Pulse before = {&plain, lrint(truth->arrivals[pair]) + (ptrdiff_t)truth->lead};
    const Pulse after = {&scoring->profiles[output], (ptrdiff_t)ur_result_peak(result)};
    score_matched(scoring, before, after, score);
    score->colouration_db = colouration(scoring, pair, output);
    if (scoring->is_matrix) {
        score->effort_db = effort(scoring, microphone, 0, scoring->speakers);
        score->separation_db = separation(scoring, microphone);
        score_sums_as_paper(scoring, row);
    } else {
        score->effort_db = effort(scoring, microphone, speaker, speaker + 1);
        score->separation_db = NAN;
        score_as_paper(scoring, before, after, row);
    }
}

static void list_rows(const Scoring *scoring)
{
    UrResult *result = scoring->result;
    result->scores = g_new(UrScore, (scoring->speakers * scoring->microphones));
    for (size_t speaker = 0; speaker < (scoring->is_matrix ? 1 : scoring->speakers); speaker++)
        for (size_t microphone = 0; microphone < scoring->microphones; microphone++)
            if (scoring->is_matrix
                    ? has_every_speaker(scoring, microphone)
                    : result->truth->present[microphone * scoring->speakers + speaker])
                result->scores[result->row_count++] =
                    (UrScore){scoring->is_matrix ? -1 : (int)speaker, (int)microphone};
    result->curves = g_new0(UrRowCurves, result->row_count);
}

size_t ur_score_transform_size(const UrTruth *truth, size_t filter_length)
{
    return ur_fft_good_size(truth->responses->length + filter_length - 1);
}

void ur_score_result(UrResult *result)
{
    const UrScene *scene = result->scene;
    Scoring scoring = {result,
                       scene->speaker_count,
                       scene->microphone_count,
                       scene->mode == UR_MODE_MATRIX,
                       lrint(scene->tmin * scene->rate),
                       lrint(scene->early * scene->rate)};
    find_thirds(&scoring);
    list_rows(&scoring);

    const size_t size = result->truth_spectra->size;
    const size_t channels =
        scoring.microphones * (scoring.is_matrix ? scoring.microphones : scoring.speakers);
    result->filter_spectra = ur_spectra_from_signals(result->filters, size);
    result->outputs = ur_signals_new_unset(channels, size, scene->rate);
    result->outputs->length = result->truth->responses->length + result->filters->length - 1;
    scoring.profiles = g_new0(UrEnergyProfile, channels);
    scoring.third_powers = g_malloc_n(channels, sizeof *scoring.third_powers);
    ur_parallel_for(channels, play_output, &scoring);
    ur_parallel_for(result->row_count, score_row, &scoring);
    for (size_t channel = 0; channel < channels; channel++)
        ur_energy_profile_clear(&scoring.profiles[channel]);
    g_free(scoring.profiles);
    g_free(scoring.third_powers);
}

UrScore *ur_score_filters(const UrScene *scene, const UrSignals *filters, const UrTruth *truth,
                          size_t *row_count)
{
    g_autoptr(UrResult) result = ur_result_new(scene);
    result->filters = ur_signals_ref(filters);
    result->truth = ur_truth_ref(truth);
    result->truth_spectra =
        ur_spectra_from_signals(truth->responses, ur_score_transform_size(truth, filters->length));
    ur_score_result(result);
    *row_count = result->row_count;
    return g_steal_pointer(&result->scores);
}
