#include "study/scoring.h"

#include <string.h>

#include "core/buffer.h"
#include "core/decibel.h"
#include "core/fft.h"
#include "core/parallel.h"
#include "scene/derived.h"
#include "study/energy-profile.h"
#include "study/memory-need.h"

/* With no evaluation band, colouration is judged where loudspeakers and the simulation are flat. */
#define USUAL_LOW_HZ 100.0
#define USUAL_HIGH_HZ 16000.0
#define USUAL_HIGH_OF_RATE 0.4

/* Schroeder's integral plunges at the end of any recording; a level reached only there is not. */
#define TRUSTED_SHARE_OF_LENGTH 0.98

enum { MOST_THIRDS = 64, BINS_IN_BLOCK = 512, BLOCKS = 8 };

static const double remainder_levels_db[UR_REMAINDER_COUNT] = {10, 20, 60};

typedef struct {
    UrResult *result;
    size_t speakers, microphones;
    bool is_matrix;
    ptrdiff_t half, early; /* T_min and T, in samples */
    size_t third_count;
    size_t third_edges[MOST_THIRDS + 1]; /* bins */
    UrRoomPaths room;

    /* Matrix mode plays a block of inputs at a time. */
    size_t first_input;
    UrSpectra *filters;
    UrSpectra **sums; /* for each row: what it hears of all inputs together */
    double *energies; /* for each row and input */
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
    const size_t size = scoring->room.size;
    scoring->third_count = (size_t)CLAMP(3 * log2(high / low) + 0.01, 0, MOST_THIRDS);
    for (size_t i = 0; i <= scoring->third_count; i++) {
        const double bin = low * exp2((double)i / 3) * (double)size / scene->rate;
        scoring->third_edges[i] = MIN((size_t)ceil(bin), ur_fft_bins(size));
    }
}

static double third_power(const Scoring *scoring, const float complex *spectrum, size_t third)
{
    const size_t *edges = scoring->third_edges + third;
    return ur_energy((const float *)(spectrum + edges[0]), 2 * (edges[1] - edges[0]));
}

static double colouration(const Scoring *scoring, size_t microphone, size_t speaker,
                          const float complex *after)
{
    ur_autobuffer float complex *scratch =
        ur_buffer_new(ur_fft_bins(scoring->room.size), sizeof *scratch);
    const float complex *before = ur_path_spectrum(&scoring->room, microphone, speaker, scratch);
    double sum = 0, squares = 0, count = 0;
    for (size_t third = 0; third < scoring->third_count; third++) {
        const double change =
            ratio_db(third_power(scoring, after, third), third_power(scoring, before, third));
        if (!isnan(change)) {
            sum += change;
            squares += change * change;
            count++;
        }
    }
    return count > 0 ? sqrt(MAX(squares / count - pow(sum / count, 2), 0)) : NAN;
}

/* The largest power that the loudspeakers put out together for one input. */
static double effort(const UrSpectra *filters, size_t input)
{
    float largest[BINS_IN_BLOCK] = {0};
    for (size_t start = 0; start < filters->bins; start += BINS_IN_BLOCK) {
        const size_t count = MIN(BINS_IN_BLOCK, filters->bins - start);
        float power[BINS_IN_BLOCK] = {0};
        for (size_t speaker = 0; speaker < filters->outputs; speaker++) {
            const float complex *h = ur_spectra_at(filters, speaker, input) + start;
            for (size_t k = 0; k < count; k++)
                power[k] += crealf(h[k]) * crealf(h[k]) + cimagf(h[k]) * cimagf(h[k]);
        }
        for (size_t k = 0; k < BINS_IN_BLOCK; k++)
            largest[k] = MAX(largest[k], power[k]);
    }
    return ratio_db(largest[ur_peak_index(largest, BINS_IN_BLOCK)], 1);
}

/* By Parseval's theorem, up to a constant factor. */
static double spectrum_energy(const float complex *spectrum, size_t bins)
{
    const double ends =
        ur_energy((const float *)spectrum, 2) + ur_energy((const float *)(spectrum + bins - 1), 2);
    return ur_energy((const float *)spectrum, 2 * bins) - ends / 2;
}

static double separation(const Scoring *scoring, size_t own_row)
{
    const size_t input = (size_t)scoring->result->scores[own_row].microphone;
    double own = 0, others = 0;
    for (size_t row = 0; row < scoring->result->row_count; row++)
        *(row == own_row ? &own : &others) += scoring->energies[row * scoring->microphones + input];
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

/* `heard` is the spectrum of the row's own input, which this destroys. */
static void score_own_input(const Scoring *scoring, size_t row, size_t speaker,
                            float complex *heard)
{
    const UrResult *result = scoring->result;
    const UrTruth *truth = result->truth;
    UrScore *score = &result->scores[row];
    const size_t microphone = (size_t)score->microphone, size = scoring->room.size;
    const size_t pair = ur_signals_index(truth->responses, microphone, speaker);
    score->colouration_db = colouration(scoring, microphone, speaker, heard);

    ur_autobuffer float *output = ur_buffer_new(size, sizeof *output);
    ur_fft_inverse_scaled(size, heard, 1.0F / (float)size, output);
    g_auto(UrEnergyProfile) plain =
        ur_energy_profile(ur_signals_channel(truth->responses, pair), truth->responses->length);
    g_auto(UrEnergyProfile) filtered =
        ur_energy_profile(output, truth->responses->length + result->filters->length - 1);
    const Pulse before = {&plain, lrint(truth->arrivals[pair]) + (ptrdiff_t)truth->lead};
    const Pulse after = {&filtered, (ptrdiff_t)ur_result_peak(result)};
    score_matched(scoring, before, after, score);
    if (!scoring->is_matrix)
        score_as_paper(scoring, before, after, row);
}

static void score_pair(size_t row, void *data)
{
    const Scoring *scoring = data;
    UrScore *score = &scoring->result->scores[row];
    const size_t speaker = (size_t)score->speaker, microphone = (size_t)score->microphone;
    g_autoptr(UrSpectra) filter = ur_spectra_from_block(scoring->result->filters, speaker, 1,
                                                        microphone, 1, scoring->room.size);
    g_autoptr(UrSpectra) heard = ur_play(&scoring->room, microphone, speaker, filter);
    score->effort_db = effort(filter, 0);
    score->separation_db = NAN;
    score_own_input(scoring, row, speaker, heard->values);
}

static void play_block(size_t row, void *data)
{
    const Scoring *scoring = data;
    UrScore *score = &scoring->result->scores[row];
    const size_t microphone = (size_t)score->microphone;
    g_autoptr(UrSpectra) heard = ur_play(&scoring->room, microphone, 0, scoring->filters);
    if (!scoring->sums[row]) {
        scoring->sums[row] = ur_spectra_new(1, heard->size, heard->rate);
        memset(scoring->sums[row]->values, 0, heard->bins * sizeof *heard->values);
    }
    float complex *restrict sum = scoring->sums[row]->values;
    for (size_t i = 0; i < heard->inputs; i++) {
        float complex *restrict one = ur_spectra_at(heard, 0, i);
        const size_t input = scoring->first_input + i;
        scoring->energies[row * scoring->microphones + input] = spectrum_energy(one, heard->bins);
        for (size_t k = 0; k < heard->bins; k++)
            sum[k] += one[k];
        if (input != microphone)
            continue;
        score->effort_db = effort(scoring->filters, i);
        score_own_input(scoring, row, ur_scene_nearest_speaker(scoring->result->scene, microphone),
                        one);
    }
}

/* In matrix mode the paper feeds every input at once. */
static void score_sum(size_t row, void *data)
{
    const Scoring *scoring = data;
    size_t arrival = 0;
    g_autoptr(UrSpectra) sum = scoring->sums[row];
    g_autoptr(UrSignals) before = ur_result_before(scoring->result, row, &arrival);
    g_autoptr(UrSignals) after = ur_result_output(scoring->result, sum);
    g_auto(UrEnergyProfile) first = ur_energy_profile(before->samples, before->length);
    g_auto(UrEnergyProfile) second = ur_energy_profile(after->samples, after->length);
    score_as_paper(scoring, (Pulse){&first, (ptrdiff_t)arrival},
                   (Pulse){&second, (ptrdiff_t)ur_result_peak(scoring->result)}, row);
    scoring->result->scores[row].separation_db = separation(scoring, row);
}

size_t ur_score_block_inputs(size_t inputs, bool has_spectra)
{
    return has_spectra ? inputs : MAX(inputs / BLOCKS, 1);
}

static void score_matrix(Scoring *scoring)
{
    const UrResult *result = scoring->result;
    const size_t inputs = scoring->microphones, rows = result->row_count;
    const size_t block = ur_score_block_inputs(inputs, result->truth_spectra != NULL);
    g_autofree UrSpectra **sums = scoring->sums = g_new0(UrSpectra *, rows);
    g_autofree double *energies = scoring->energies = g_new0(double, (rows * inputs));
    for (size_t first = 0; first < inputs; first += block) {
        g_autoptr(UrSpectra) filters = scoring->filters =
            ur_spectra_from_block(result->filters, 0, scoring->speakers, first,
                                  MIN(block, inputs - first), scoring->room.size);
        scoring->first_input = first;
        ur_parallel_for(rows, play_block, scoring);
    }
    ur_parallel_for(rows, score_sum, scoring);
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

void ur_score_result(UrResult *result)
{
    const UrScene *scene = result->scene;
    Scoring scoring = {result,
                       scene->speaker_count,
                       scene->microphone_count,
                       scene->mode == UR_MODE_MATRIX,
                       lrint(scene->tmin * scene->rate),
                       lrint(scene->early * scene->rate),
                       .room = ur_result_paths(result)};
    find_thirds(&scoring);
    list_rows(&scoring);
    if (scoring.is_matrix)
        score_matrix(&scoring);
    else
        ur_parallel_for(result->row_count, score_pair, &scoring);
}

UrScore *ur_score_filters(const UrScene *scene, const UrSignals *filters, const UrTruth *truth,
                          size_t *row_count)
{
    g_autoptr(UrResult) result = ur_result_new(scene);
    result->filters = ur_signals_ref(filters);
    result->truth = ur_truth_ref(truth);
    if (!ur_scene_is_large(scene))
        result->truth_spectra =
            ur_spectra_from_signals(truth->responses, ur_result_paths(result).size);
    ur_score_result(result);
    *row_count = result->row_count;
    return g_steal_pointer(&result->scores);
}
