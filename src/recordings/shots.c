#include "recordings/shots.h"

#include "core/decibel.h"
#include "core/fft.h"
#include "core/median.h"
#include "recordings/direct.h"
#include "recordings/interpolate.h"

#define MAX_LAG_S 0.025 /* enough to mend a shot whose first reflection passed for its onset */
#define COMPARED_S 0.1
#define MIN_ODD_LEVEL_DB 6.0
#define MIN_ODD_SIMILARITY 0.2
#define ODD_DEVIATIONS 6.0 /* median absolute ones: four standard deviations */

enum { MIN_JURY = 3 };

/* The usable shots' beginnings, side by side and each with an energy of 1. */
typedef struct {
    size_t count;
    UrSignals **sources;
    double *starts, *energies;
    size_t lead;
    UrSignals *cuts;
    float *typical;
} Lineup;

static void cut_and_find_typical(Lineup *lineup)
{
    const size_t length = lineup->cuts->length;
    for (size_t i = 0; i < lineup->count; i++) {
        float *cut = ur_signals_channel(lineup->cuts, i);
        ur_read_from(lineup->sources[i]->samples, lineup->sources[i]->length,
                     lineup->starts[i] - (double)lineup->lead, 1, cut, length);
        lineup->energies[i] = MAX(ur_energy(cut, length), 1e-60);
        const float scale = (float)(1 / sqrt(lineup->energies[i]));
        for (size_t n = 0; n < length; n++)
            cut[n] *= scale;
    }

    /* Two shots have no median but their mean, which would blur them; the first must serve. */
    const size_t voters = lineup->count < MIN_JURY ? 1 : lineup->count;
    g_autofree double *column = g_new(double, voters);
    for (size_t n = 0; n < length; n++) {
        for (size_t i = 0; i < voters; i++)
            column[i] = ur_signals_channel(lineup->cuts, i)[n];
        lineup->typical[n] = (float)ur_median(column, voters);
    }
}

/* Moves each start to where its shot correlates best with the typical one. */
static void refine_starts(Lineup *lineup)
{
    const size_t length = lineup->cuts->length, lags = 2 * length - 1;
    g_autofree float *reversed = g_new(float, length);
    g_autofree float *correlation = g_new(float, lags);
    for (size_t n = 0; n < length; n++)
        reversed[n] = lineup->typical[length - 1 - n];

    for (size_t i = 0; i < lineup->count; i++) {
        ur_convolve(ur_signals_channel(lineup->cuts, i), length, reversed, length, correlation);
        size_t best = length - 1;
        for (size_t n = length - 1 - lineup->lead; n <= length - 1 + lineup->lead; n++)
            if (correlation[n] > correlation[best])
                best = n;
        lineup->starts[i] +=
            ur_refine_peak(correlation, lags, best).position - (double)(length - 1);
    }
}

static double similarity(const float *cut, const float *typical, size_t length)
{
    double sum = 0;
    for (size_t n = 0; n < length; n++)
        sum += (double)cut[n] * typical[n];
    return sum / sqrt(MAX(ur_energy(typical, length), 1e-60));
}

/* Always one of the values, so that one shot at least is not interpolated. */
static double middle_value(const double *values, size_t count)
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
    g_autofree float *typical = g_new0(float, length);
    g_autoptr(UrSignals) cuts = ur_signals_new(usable, length, rate);
    Lineup lineup = {usable, sources, starts, energies, lead, cuts, typical};

    for (size_t i = 0; i < usable; i++)
        starts[i] = ur_find_direct_sound(sources[i]);
    const double common_start = middle_value(starts, usable);
    for (size_t i = 0; i < usable && !align; i++)
        starts[i] = common_start;
    cut_and_find_typical(&lineup);
    for (int pass = 0; pass < 2 && align; pass++) {
        refine_starts(&lineup);
        cut_and_find_typical(&lineup);
    }

    const double anchor = middle_value(starts, usable), energy = middle_value(energies, usable);
    for (size_t i = 0, row = 0; i < count; i++)
        if (signals[i]) {
            shots[i].shift = (starts[row] - anchor) / rate;
            shots[i].level_db = ur_db_from_power(energies[row] / energy);
            shots[i].similarity = similarity(ur_signals_channel(cuts, row), typical, length);
            row++;
        }
}

static bool same_angle(const UrShot *a, const UrShot *b)
{
    return a->angle == b->angle || (isnan(a->angle) && isnan(b->angle));
}

/* How far `value` lies above the jury's median, in units of what would be odd. */
static double oddness(double value, double *jury, size_t count, double least_odd)
{
    const double median = ur_median(jury, count);
    for (size_t i = 0; i < count; i++)
        jury[i] = fabs(jury[i] - median);
    return (value - median) / MAX(least_odd, ODD_DEVIATIONS * ur_median(jury, count));
}

/* A directional source sounds different from behind, so a shot's own angle judges it if it can. */
static UrShotVerdict judge(const UrShot *shot, const UrShot *shots, size_t count)
{
    g_autofree double *levels = g_new(double, count);
    g_autofree double *similarities = g_new(double, count);
    size_t jurors = 0;
    for (int any_angle = 0; any_angle < 2 && jurors < MIN_JURY; any_angle++) {
        jurors = 0;
        for (size_t i = 0; i < count; i++)
            if (shots[i].verdict != UR_SHOT_UNUSABLE &&
                (any_angle || same_angle(shot, &shots[i]))) {
                levels[jurors] = shots[i].level_db;
                similarities[jurors++] = shots[i].similarity;
            }
    }
    if (jurors < MIN_JURY)
        return UR_SHOT_GOOD;
    if (oddness(shot->similarity, similarities, jurors, MIN_ODD_SIMILARITY) < -1)
        return UR_SHOT_ODD_SHAPE;
    if (fabs(oddness(shot->level_db, levels, jurors, MIN_ODD_LEVEL_DB)) > 1)
        return UR_SHOT_ODD_LEVEL;
    return UR_SHOT_GOOD;
}

void ur_shots_judge(UrShot *shots, size_t count, bool keep_outliers)
{
    bool any_good = false;
    for (size_t i = 0; i < count; i++) {
        if (shots[i].verdict == UR_SHOT_GOOD)
            shots[i].verdict = judge(&shots[i], shots, count);
        any_good |= shots[i].verdict == UR_SHOT_GOOD;
    }
    for (size_t i = 0; i < count; i++)
        shots[i].used = shots[i].verdict == UR_SHOT_GOOD ||
                        (shots[i].verdict != UR_SHOT_UNUSABLE && (keep_outliers || !any_good));
}

static float weight_of(const UrShot *shot, const UrShot *shots, size_t count)
{
    size_t fellows = 0;
    for (size_t i = 0; i < count; i++)
        fellows += shots[i].used && same_angle(shot, &shots[i]);
    return 1.0F / (float)fellows;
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
    g_autofree float *cover = g_new0(float, length);
    for (size_t i = 0; i < count; i++) {
        if (!shots[i].used)
            continue;
        const float weight = weight_of(&shots[i], shots, count);
        const double start = shots[i].shift * rate;
        ur_read_from(signals[i]->samples, signals[i]->length, start, weight, moved, length);
        const size_t last = (size_t)CLAMP(round((double)signals[i]->length - start), 0, end);
        for (size_t n = (size_t)MAX(0, round(-start)); n < last; n++) {
            average->samples[n] += moved[n];
            cover[n] += weight;
        }
    }
    for (size_t n = 0; n < length; n++)
        if (cover[n] > 0)
            average->samples[n] /= cover[n];
    return average;
}
