#include "scoring/scoring.h"

#include <string.h>

#include "core/bands.h"
#include "core/decibel.h"
#include "core/fft.h"
#include "core/parallel.h"
#include "scoring/energy-profile.h"

/* With no evaluation band, colouration is judged where loudspeakers and the simulation are flat. */
#define USUAL_LOW_HZ 100.0
#define USUAL_HIGH_HZ 16000.0
#define USUAL_HIGH_OF_RATE 0.4

/* Schroeder's integral plunges at the end of any recording; a level reached only there is not. */
#define TRUSTED_SHARE_OF_LENGTH 0.98

enum { MOST_THIRDS = 64, BINS_IN_BLOCK = 512, BLOCKS = 8 };

static const double remainder_levels_db[UR_REMAINDER_COUNT] = {10, 20, 60};

typedef struct {
    const UrTrial *trial;
    size_t row_count;
    UrScore *scores;
    UrRowCurves *curves;
    size_t speakers, microphones;
    UrOctaveSet octaves;
    ptrdiff_t half, early; /* T_min and T, in samples */
    size_t third_count;
    size_t third_edges[MOST_THIRDS + 1]; /* bins */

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

static bool is_present(const Scoring *scoring, size_t microphone, size_t first, size_t count)
{
    const UrTruth *truth = scoring->trial->truth;
    return !memchr(truth->present + ur_signals_index(truth->responses, microphone, first), false,
                   count);
}

static void find_thirds(Scoring *scoring, const double band[2], int rate)
{
    const bool has_band = !isnan(band[0]);
    const double low = has_band ? band[0] : USUAL_LOW_HZ;
    const double high =
        has_band ? MIN(band[1], rate / 2.0) : MIN(USUAL_HIGH_HZ, USUAL_HIGH_OF_RATE * rate);
    const size_t size = scoring->trial->room->size;
    const UrBandScale edges = {low, 3};
    scoring->third_count = (size_t)CLAMP(ur_band_position(edges, high) + 0.01, 0, MOST_THIRDS);
    for (size_t i = 0; i <= scoring->third_count; i++)
        scoring->third_edges[i] =
            ur_band_bin(edges, (double)i, rate / (double)size, ur_fft_bins(size));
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
        ur_buffer_new(ur_fft_bins(scoring->trial->room->size), sizeof *scratch);
    const float complex *before =
        ur_path_spectrum(scoring->trial->room, microphone, speaker, scratch);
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

/* By Parseval's theorem, times half the size of the transform. */
static double spectrum_energy(const float complex *spectrum, size_t bins)
{
    const double ends =
        ur_energy((const float *)spectrum, 2) + ur_energy((const float *)(spectrum + bins - 1), 2);
    return ur_energy((const float *)spectrum, 2 * bins) - ends / 2;
}

static double separation(const Scoring *scoring, size_t own_row)
{
    const size_t input = (size_t)scoring->scores[own_row].microphone;
    double own = 0, others = 0;
    for (size_t row = 0; row < scoring->row_count; row++)
        *(row == own_row ? &own : &others) += scoring->energies[row * scoring->microphones + input];
    return ratio_db(own, others);
}

/* A signal, and the sample at which its direct sound is due. */
typedef struct {
    const UrEnergyProfile *profile;
    ptrdiff_t centre;
} Response;

static double direct_energy(const Scoring *scoring, Response response)
{
    return ur_energy_between(response.profile, response.centre - scoring->half,
                             response.centre + scoring->half + 1);
}

static double direct_to_rest_db(const Scoring *scoring, Response response, ptrdiff_t limit)
{
    return ratio_db(direct_energy(scoring, response),
                    ur_energy_around(response.profile, response.centre, scoring->half, limit));
}

static double paper_dr(const Scoring *scoring, Response before, Response after, ptrdiff_t limit)
{
    return ratio_db(
        ur_energy_between(before.profile, before.centre + scoring->half + 1, before.centre + limit),
        ur_energy_around(after.profile, after.centre, scoring->half, limit));
}

/* `recorded` is how many samples the truth goes on for after its direct sound. */
static double remainder_time(Response response, double energy, double recorded, int rate)
{
    const double samples =
        (double)ur_energy_falls_to(response.profile, energy) - (double)response.centre;
    if (!(energy > 0) || samples > TRUSTED_SHARE_OF_LENGTH * recorded)
        return NAN;
    return MAX(samples, 0) / rate;
}

static void score_matched(const Scoring *scoring, Response before, Response after, UrScore *score)
{
    score->matched_dr_db = direct_to_rest_db(scoring, after, G_MAXINT32) -
                           direct_to_rest_db(scoring, before, G_MAXINT32);
    score->matched_dr_early_db = direct_to_rest_db(scoring, after, scoring->early) -
                                 direct_to_rest_db(scoring, before, scoring->early);
    score->pre_echo_db = ratio_db(ur_energy_between(after.profile, 0, after.centre - scoring->half),
                                  direct_energy(scoring, after));
}

static void score_as_paper(const Scoring *scoring, Response before, Response after, size_t row)
{
    UrScore *score = &scoring->scores[row];
    const int rate = scoring->trial->filters->rate;
    const double total = before.profile->remaining[0];
    const double recorded =
        (double)(before.profile->length - scoring->trial->truth->lead) - (double)before.centre;
    score->dr_db = paper_dr(scoring, before, after, G_MAXINT32);
    score->dr_early_db = paper_dr(scoring, before, after, scoring->early);
    for (int i = 0; i < UR_REMAINDER_COUNT; i++) {
        const double energy = total * pow(10, -remainder_levels_db[i] / 10);
        score->remainder_before_s[i] = remainder_time(before, energy, recorded, rate);
        score->remainder_after_s[i] = remainder_time(after, energy, recorded, rate);
    }
    scoring->curves[row] =
        (UrRowCurves){ur_energy_decay(before.profile, total, (size_t)before.centre, rate),
                      ur_energy_decay(after.profile, total, (size_t)after.centre, rate)};
}

/* `heard` is the spectrum of the row's own input, which this destroys. */
static void score_own_input(const Scoring *scoring, size_t row, float complex *heard)
{
    const UrTruth *truth = scoring->trial->truth;
    UrScore *score = &scoring->scores[row];
    const size_t microphone = score->output, speaker = score->plain,
                 size = scoring->trial->room->size;
    const size_t pair = ur_signals_index(truth->responses, microphone, speaker);
    score->colouration_db = colouration(scoring, microphone, speaker, heard);

    ur_autobuffer float *output = ur_buffer_new(size, sizeof *output);
    ur_fft_inverse_scaled(size, heard, 1.0F / (float)size, output);
    g_auto(UrEnergyProfile) plain =
        ur_energy_profile(ur_signals_channel(truth->responses, pair), truth->responses->length);
    g_auto(UrEnergyProfile) filtered =
        ur_energy_profile(output, truth->responses->length + scoring->trial->filters->length - 1);
    const Response before = {&plain, lrint(truth->arrivals[pair]) + (ptrdiff_t)truth->lead};
    const Response after = {&filtered,
                            (ptrdiff_t)ur_trial_due(scoring->trial, &scoring->scores[row])};
    score_matched(scoring, before, after, score);
    const int rate = truth->responses->rate;
    const UrHeard unfiltered = ur_heard_before(plain.samples, plain.length,
                                               truth->arrivals[pair] + (double)truth->lead, rate);
    const UrHeard corrected = ur_heard_after(
        output, filtered.length, score->due + (double)truth->lead, rate, scoring->octaves);
    score->listening = ur_listening_compare(&unfiltered, &corrected, scoring->octaves);
    if (!score->is_summed)
        score_as_paper(scoring, before, after, row);
}

static void score_row(size_t row, void *data)
{
    const Scoring *scoring = data;
    UrScore *score = &scoring->scores[row];
    g_autoptr(UrSpectra) filters = ur_trial_filters(scoring->trial, score);
    g_autoptr(UrSpectra) heard =
        ur_play(scoring->trial->room, score->output, score->is_alone ? score->plain : 0, filters);
    score->effort_db = effort(filters, 0);
    score->separation_db = NAN;
    score_own_input(scoring, row, heard->values);
}

static void play_block(size_t row, void *data)
{
    const Scoring *scoring = data;
    UrScore *score = &scoring->scores[row];
    const size_t microphone = (size_t)score->microphone;
    g_autoptr(UrSpectra) heard = ur_play(scoring->trial->room, microphone, 0, scoring->filters);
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
        score_own_input(scoring, row, one);
    }
}

/* In matrix mode the paper feeds every input at once. */
static void score_sum(size_t row, void *data)
{
    const Scoring *scoring = data;
    size_t arrival = 0;
    g_autoptr(UrSpectra) sum = scoring->sums[row];
    g_autoptr(UrSignals) before = ur_trial_before(scoring->trial, &scoring->scores[row], &arrival);
    g_autoptr(UrSignals) after = ur_trial_output(scoring->trial, sum);
    g_auto(UrEnergyProfile) first = ur_energy_profile(before->samples, before->length);
    g_auto(UrEnergyProfile) second = ur_energy_profile(after->samples, after->length);
    score_as_paper(
        scoring, (Response){&first, (ptrdiff_t)arrival},
        (Response){&second, (ptrdiff_t)ur_trial_due(scoring->trial, &scoring->scores[row])}, row);
    scoring->scores[row].separation_db = separation(scoring, row);
}

size_t ur_score_block_inputs(size_t inputs, bool has_spectra)
{
    return has_spectra ? inputs : MAX(inputs / BLOCKS, 1);
}

static void score_matrix(Scoring *scoring)
{
    const size_t inputs = scoring->microphones, rows = scoring->row_count;
    const size_t block = ur_score_block_inputs(inputs, scoring->trial->room->spectra != NULL);
    g_autofree UrSpectra **sums = scoring->sums = g_new0(UrSpectra *, rows);
    g_autofree double *energies = scoring->energies = g_new0(double, (rows * inputs));
    for (size_t first = 0; first < inputs; first += block) {
        g_autoptr(UrSpectra) filters = scoring->filters =
            ur_spectra_from_block(scoring->trial->filters, 0, scoring->speakers, first,
                                  MIN(block, inputs - first), scoring->trial->room->size);
        scoring->first_input = first;
        ur_parallel_for(rows, play_block, scoring);
    }
    ur_parallel_for(rows, score_sum, scoring);
}

static Scoring begin(const UrTrial *trial, const UrScoring *settings)
{
    const UrSignals *responses = trial->truth->responses;
    Scoring scoring = {trial,
                       .speakers = responses->inputs,
                       .microphones = responses->outputs,
                       .octaves = ur_octaves_scored(responses->rate, settings->band),
                       .half = lrint(settings->tmin * responses->rate),
                       .early = lrint(settings->early * responses->rate)};
    find_thirds(&scoring, settings->band, responses->rate);
    return scoring;
}

static void list_rows(Scoring *scoring, bool is_matrix, size_t delay)
{
    const size_t together = is_matrix ? scoring->speakers : 1;
    scoring->scores = g_new0(UrScore, (scoring->speakers / together * scoring->microphones));
    for (size_t speaker = 0; speaker < scoring->speakers; speaker += together) {
        for (size_t microphone = 0; microphone < scoring->microphones; microphone++) {
            if (!is_present(scoring, microphone, speaker, together))
                continue;
            UrScore *row = &scoring->scores[scoring->row_count++];
            row->speaker = is_matrix ? -1 : (int)speaker;
            row->microphone = (int)microphone;
            row->listener = -1;
            row->is_alone = !is_matrix;
            row->is_summed = is_matrix;
            row->input = row->output = microphone;
            row->plain = is_matrix ? scoring->trial->truth->nearest[microphone] : speaker;
            row->due = (double)delay;
        }
    }
    scoring->curves = g_new0(UrRowCurves, scoring->row_count);
}

UrScore *ur_score_trial(const UrTrial *trial, const UrScoring *settings, UrMode mode, size_t delay,
                        size_t *row_count, UrRowCurves **curves)
{
    Scoring scoring = begin(trial, settings);
    list_rows(&scoring, mode == UR_MODE_MATRIX, delay);
    if (mode == UR_MODE_MATRIX)
        score_matrix(&scoring);
    else
        ur_parallel_for(scoring.row_count, score_row, &scoring);
    *row_count = scoring.row_count;
    *curves = scoring.curves;
    return scoring.scores;
}

void ur_score_rows(const UrTrial *trial, const UrScoring *settings, UrScore *rows,
                   UrRowCurves *curves, size_t count)
{
    Scoring scoring = begin(trial, settings);
    scoring.scores = rows;
    scoring.curves = curves;
    ur_parallel_for(count, score_row, &scoring);
}

void ur_add_heard_energies(const UrTrial *trial, size_t microphone, double *by_input)
{
    for (size_t input = 0; input < trial->filters->inputs; input++) {
        g_autoptr(UrSpectra) heard = ur_trial_heard(trial, &(UrScore){.input = input}, microphone);
        by_input[input] += spectrum_energy(heard->values, heard->bins) / (double)heard->size;
    }
}

void ur_row_curves_clear(UrRowCurves *curves)
{
    g_free(curves->decay_before.values);
    g_free(curves->decay_after.values);
}
