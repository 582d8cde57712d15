#include "recordings/compare-pairs.h"

#include "core/decibel.h"
#include "core/median.h"
#include "scene/derived.h"

/* The direct sound lasts from half of this before its peak to all of it after. */
#define DIRECT_S 0.001
#define MAX_LAG_S 0.0003
#define LEAST_CORRELATION 0.6

enum { MIN_DIRECT = 6, MIN_LAG = 2 };

static size_t direct_samples(int rate)
{
    return MAX(MIN_DIRECT, (size_t)(DIRECT_S * rate));
}

double ur_direct_energy(const UrSignals *excerpts, size_t channel, size_t lead)
{
    const size_t after = direct_samples(excerpts->rate), before = after / 2;
    return MAX(ur_energy(ur_signals_channel(excerpts, channel) + lead - before, before + after),
               1e-60);
}

static const float *direct_peak(const UrPairReport *report)
{
    return report->take->excerpt->samples + report->take->excerpt_lead;
}

static double peak_sign(const UrPairReport *report)
{
    return *direct_peak(report) * report->factor < 0 ? -1 : 1;
}

/* What gives the direct sound an energy of 1, with the pair's polarity. */
static double unit_scale(const UrPairReport *report)
{
    const UrTake *take = report->take;
    return copysign(1 / sqrt(ur_direct_energy(take->excerpt, 0, take->excerpt_lead)),
                    report->factor);
}

/* The sign of the first peak alone would mislead where that peak is small, so the waveform must
 * also match the typical one better upside down than it does at any nearby lag. */
static bool matches_upside_down(const UrPairReport *report, const float *typical, size_t before,
                                size_t length, int rate)
{
    const float *own = direct_peak(report) - before;
    const double scale = unit_scale(report) / sqrt(MAX(ur_energy(typical, length), 1e-60));
    const int max_lag = MAX(MIN_LAG, (int)(MAX_LAG_S * rate));
    double upright = 0, inverted = 0;
    for (int lag = -max_lag; lag <= max_lag; lag++) {
        double sum = 0;
        for (size_t n = 0; n < length; n++)
            sum += (double)typical[n] * (own + lag)[n];
        upright = MAX(upright, sum * scale);
        inverted = MAX(inverted, -sum * scale);
    }
    return inverted > upright && inverted > LEAST_CORRELATION;
}

static void find_reversed(UrPairReport **reports, size_t count, int rate)
{
    double votes = 0;
    for (size_t i = 0; i < count; i++)
        votes += peak_sign(reports[i]);
    const double usual_sign = votes < 0 ? -1 : 1;

    const size_t before = direct_samples(rate) / 2, length = before + direct_samples(rate);
    g_autofree float *typical = g_new0(float, length);
    for (size_t i = 0; i < count; i++) {
        const float *own = direct_peak(reports[i]) - before;
        const double scale = peak_sign(reports[i]) == usual_sign ? unit_scale(reports[i]) : 0;
        for (size_t n = 0; n < length; n++)
            typical[n] += (float)(scale * own[n]);
    }
    for (size_t i = 0; i < count; i++)
        reports[i]->looks_reversed = peak_sign(reports[i]) != usual_sign &&
                                     matches_upside_down(reports[i], typical, before, length, rate);
}

void ur_compare_pairs(UrRecordings *recordings, const UrScene *scene)
{
    const size_t speakers = scene->points.speaker_count,
                 pairs = speakers * scene->points.microphone_count;
    g_autofree UrPairReport **reports = g_new(UrPairReport *, pairs);
    g_autofree double *levels = g_new(double, pairs);
    size_t count = 0;
    for (size_t pair = 0; pair < pairs; pair++) {
        if (!recordings->present[pair])
            continue;
        UrPairReport *report = &recordings->pairs[pair];
        const double arrival = ur_scene_arrival(scene, pair % speakers, pair / speakers);
        report->level_db = ur_db_from_amplitude(report->factor / unit_scale(report) * arrival);
        levels[count] = report->level_db;
        reports[count++] = report;
    }

    const double usual_level = ur_median(levels, count);
    for (size_t i = 0; i < count; i++)
        reports[i]->level_db -= usual_level;
    find_reversed(reports, count, scene->simulation.rate);
}

static bool all_reversed(const UrRecordings *recordings, size_t first, size_t stride, size_t count)
{
    size_t present = 0, reversed = 0;
    for (size_t i = 0; i < count; i++) {
        present += recordings->present[first + i * stride];
        reversed += recordings->pairs[first + i * stride].looks_reversed;
    }
    return reversed == present && present >= MIN(2, count);
}

bool ur_find_reversed_point(const UrRecordings *recordings, const UrScene *scene, size_t pair,
                            UrPointKind *culprit)
{
    const size_t speakers = scene->points.speaker_count,
                 microphones = scene->points.microphone_count;
    *culprit = UR_MICROPHONE;
    if (microphones > 1 && all_reversed(recordings, pair - pair % speakers, 1, speakers))
        return true;
    *culprit = UR_SPEAKER;
    return speakers > 1 && all_reversed(recordings, pair % speakers, speakers, microphones);
}
