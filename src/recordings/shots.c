#include "recordings/shots.h"

#include "core/decibel.h"
#include "core/fft.h"
#include "core/interpolate.h"
#include "core/median.h"
#include "recordings/direct.h"

#define MAX_LAG_S 0.025 /* covers a shot whose first reflection was taken for its onset */
#define COMPARED_S 0.1
#define MIN_ODD_LEVEL_DB 6.0
#define MIN_ODD_SIMILARITY 0.2
#define OUTLIER_MADS 6.0 /* in median absolute deviations; about 4 standard deviations */

enum { MIN_PEERS = 3 };

/* The first part of each usable shot, normalised to an energy of 1, and their median. */
typedef struct {
    size_t count;
    UrSignals **sources;
    double *starts, *energies;
    size_t lead;
    UrSignals *cuts;
    float *median;
} Alignment;

static void update_template(Alignment *alignment)
{
    const size_t length = alignment->cuts->length;
    for (size_t i = 0; i < alignment->count; i++) {
        float *cut = ur_signals_channel(alignment->cuts, i);
        ur_read_from(alignment->sources[i]->samples, alignment->sources[i]->length,
                     alignment->starts[i] - (double)alignment->lead, 1, cut, length);
        alignment->energies[i] = MAX(ur_energy(cut, length), 1e-60);
        const float scale = (float)(1 / sqrt(alignment->energies[i]));
        for (size_t n = 0; n < length; n++)
            cut[n] *= scale;
    }

    /* The median of two shots is their mean, which misalignment would blur; use the first. */
    const size_t members = alignment->count < MIN_PEERS ? 1 : alignment->count;
    g_autofree double *column = g_new(double, members);
    for (size_t n = 0; n < length; n++) {
        for (size_t i = 0; i < members; i++)
            column[i] = ur_signals_channel(alignment->cuts, i)[n];
        alignment->median[n] = (float)ur_median(column, members);
    }
}

/* Moves each start to the peak of its cross-correlation with the median shot (Woody, 1967). */
static void refine_starts(Alignment *alignment)
{
    const size_t length = alignment->cuts->length, lags = 2 * length - 1;
    g_autofree float *reversed = g_new(float, length);
    g_autofree float *correlation = g_new(float, lags);
    for (size_t n = 0; n < length; n++)
        reversed[n] = alignment->median[length - 1 - n];

    for (size_t i = 0; i < alignment->count; i++) {
        ur_convolve(ur_signals_channel(alignment->cuts, i), length, reversed, length, correlation);
        size_t best = length - 1;
        for (size_t n = length - 1 - alignment->lead; n <= length - 1 + alignment->lead; n++)
            if (correlation[n] > correlation[best])
                best = n;
        alignment->starts[i] +=
            ur_refine_peak(correlation, lags, best).position - (double)(length - 1);
    }
}

static double similarity(const float *cut, const float *median, size_t length)
{
    double sum = 0;
    for (size_t n = 0; n < length; n++)
        sum += (double)cut[n] * median[n];
    return sum / sqrt(MAX(ur_energy(median, length), 1e-60));
}

/* The lower median. It is one of the values, so at least one shot needs no interpolation. */
static double lower_median(const double *values, size_t count)
{
    g_autofree double *sorted = g_memdup2(values, count * sizeof *values);
    ur_median(sorted, count);
    return sorted[(count - 1) / 2];
}

void ur_shots_compare(UrShot *shots, UrSignals *const *signals, size_t count, bool align)
{
    g_autofree UrSignals **sources = g_new(UrSignals *, count);
    size_t usable = 0;
    for (size_t i = 0; i < count; i++)
        if (signals[i]) {
            sources[usable++] = signals[i];
            shots[i].similarity = 1;
        }
    if (usable < 2)
        return;

    const int rate = sources[0]->rate;
    const size_t lead = (size_t)(MAX_LAG_S * rate), length = lead + (size_t)(COMPARED_S * rate);
    g_autofree double *starts = g_new(double, usable);
    g_autofree double *energies = g_new(double, usable);
    g_autofree float *median = g_new0(float, length);
    g_autoptr(UrSignals) cuts = ur_signals_new(usable, length, rate);
    Alignment alignment = {usable, sources, starts, energies, lead, cuts, median};

    for (size_t i = 0; i < usable; i++)
        starts[i] = ur_find_direct_sound(sources[i]);
    const double common_start = lower_median(starts, usable);
    for (size_t i = 0; i < usable && !align; i++)
        starts[i] = common_start;
    update_template(&alignment);
    for (int pass = 0; pass < 2 && align; pass++) {
        refine_starts(&alignment);
        update_template(&alignment);
    }

    const double origin = lower_median(starts, usable), energy = lower_median(energies, usable);
    for (size_t i = 0, row = 0; i < count; i++)
        if (signals[i]) {
            shots[i].shift = (starts[row] - origin) / rate;
            shots[i].level_db = ur_db_from_power(energies[row] / energy);
            shots[i].similarity = similarity(ur_signals_channel(cuts, row), median, length);
            row++;
        }
}

static bool same_angle(const UrShot *a, const UrShot *b)
{
    return a->angle == b->angle || (isnan(a->angle) && isnan(b->angle));
}

/* The Hampel identifier: the distance from the peers' median, scaled so that ±1 is the threshold
 * for an outlier. Overwrites `peers`. */
static double outlier_score(double value, double *peers, size_t count, double min_threshold)
{
    const double median = ur_median(peers, count);
    for (size_t i = 0; i < count; i++)
        peers[i] = fabs(peers[i] - median);
    return (value - median) / MAX(min_threshold, OUTLIER_MADS * ur_median(peers, count));
}

/* A source may be directional, so a shot is compared with those at its angle, if enough exist. */
static UrShotVerdict classify(const UrShot *shot, const UrShot *shots, size_t count)
{
    g_autofree double *levels = g_new(double, count);
    g_autofree double *similarities = g_new(double, count);
    size_t peer_count = 0;
    for (int any_angle = 0; any_angle < 2 && peer_count < MIN_PEERS; any_angle++) {
        peer_count = 0;
        for (size_t i = 0; i < count; i++)
            if (shots[i].verdict != UR_SHOT_UNUSABLE &&
                (any_angle || same_angle(shot, &shots[i]))) {
                levels[peer_count] = shots[i].level_db;
                similarities[peer_count++] = shots[i].similarity;
            }
    }
    if (peer_count < MIN_PEERS)
        return UR_SHOT_GOOD;
    if (outlier_score(shot->similarity, similarities, peer_count, MIN_ODD_SIMILARITY) < -1)
        return UR_SHOT_ODD_SHAPE;
    if (fabs(outlier_score(shot->level_db, levels, peer_count, MIN_ODD_LEVEL_DB)) > 1)
        return UR_SHOT_ODD_LEVEL;
    return UR_SHOT_GOOD;
}

void ur_shots_judge(UrShot *shots, size_t count, bool keep_outliers)
{
    bool any_good = false;
    for (size_t i = 0; i < count; i++) {
        if (shots[i].verdict == UR_SHOT_GOOD)
            shots[i].verdict = classify(&shots[i], shots, count);
        any_good |= shots[i].verdict == UR_SHOT_GOOD;
    }
    for (size_t i = 0; i < count; i++)
        shots[i].used = shots[i].verdict == UR_SHOT_GOOD ||
                        (shots[i].verdict != UR_SHOT_UNUSABLE && (keep_outliers || !any_good));
}

static float weight_of(const UrShot *shot, const UrShot *shots, size_t count)
{
    size_t at_angle = 0;
    for (size_t i = 0; i < count; i++)
        at_angle += shots[i].used && same_angle(shot, &shots[i]);
    return 1.0F / (float)at_angle;
}

UrSignals *ur_shots_average(const UrShot *shots, UrSignals *const *signals, size_t count)
{
    double end = 1;
    int rate = 0;
    for (size_t i = 0; i < count; i++)
        if (shots[i].used) {
            rate = signals[i]->rate;
            end = MAX(end, round((double)signals[i]->length - shots[i].shift * rate));
        }

    const size_t length = (size_t)end;
    UrSignals *average = ur_signals_new(1, length, rate);
    g_autofree float *moved = g_new(float, length);
    /* Shots begin and end at different times; each sample is the mean of those that cover it. */
    g_autofree float *weights = g_new0(float, length);
    for (size_t i = 0; i < count; i++) {
        if (!shots[i].used)
            continue;
        const float weight = weight_of(&shots[i], shots, count);
        const double start = shots[i].shift * rate;
        ur_read_from(signals[i]->samples, signals[i]->length, start, weight, moved, length);
        const size_t last = (size_t)CLAMP(round((double)signals[i]->length - start), 0, end);
        for (size_t n = (size_t)MAX(0, round(-start)); n < last; n++) {
            average->samples[n] += moved[n];
            weights[n] += weight;
        }
    }
    for (size_t n = 0; n < length; n++)
        if (weights[n] > 0)
            average->samples[n] /= weights[n];
    return average;
}
