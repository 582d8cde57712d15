#include "recordings/compare-pairs.h"

#include "core/decibel.h"
#include "core/median.h"

/* The direct sound's window runs from DIRECT_S / 2 before its peak to DIRECT_S after it. */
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

/* The gain that normalises the direct sound's energy to 1, signed by the pair's polarity. */
static double unit_scale(const UrPairReport *report)
{
    const UrTake *take = report->take;
    return copysign(1 / sqrt(ur_direct_energy(take->excerpt, 0, take->excerpt_lead)),
                    report->factor);
}

/* A small first peak's sign can mislead, so the normalised cross-correlation with the mean direct
 * sound must also have a negative peak that is larger than its positive one. */
static bool matches_inverted(const UrPairReport *report, const float *reference, size_t before,
                             size_t length, int rate)
{
    const float *own = direct_peak(report) - before;
    const double scale = unit_scale(report) / sqrt(MAX(ur_energy(reference, length), 1e-60));
    const int max_lag = MAX(MIN_LAG, (int)(MAX_LAG_S * rate));
    double upright = 0, inverted = 0;
    for (int lag = -max_lag; lag <= max_lag; lag++) {
        double sum = 0;
        for (size_t n = 0; n < length; n++)
            sum += (double)reference[n] * (own + lag)[n];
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
    g_autofree float *reference = g_new0(float, length);
    for (size_t i = 0; i < count; i++) {
        const float *own = direct_peak(reports[i]) - before;
        const double scale = peak_sign(reports[i]) == usual_sign ? unit_scale(reports[i]) : 0;
        for (size_t n = 0; n < length; n++)
            reference[n] += (float)(scale * own[n]);
    }
    for (size_t i = 0; i < count; i++)
        reports[i]->looks_reversed = peak_sign(reports[i]) != usual_sign &&
                                     matches_inverted(reports[i], reference, before, length, rate);
}

void ur_compare_pairs(UrRecordings *recordings, const UrSetup *setup)
{
    const size_t pairs = recordings->pair_count;
    g_autofree UrPairReport **reports = g_new(UrPairReport *, pairs);
    g_autofree double *levels = g_new(double, pairs);
    size_t count = 0;
    for (size_t pair = 0; pair < pairs; pair++) {
        if (!recordings->present[pair])
            continue;
        UrPairReport *report = &recordings->pairs[pair];
        const double arrival = ur_setup_arrival(setup, report->speaker, report->microphone);
        report->level_db = ur_db_from_amplitude(report->factor / unit_scale(report) * arrival);
        levels[count] = report->level_db;
        reports[count++] = report;
    }

    const double usual_level = ur_median(levels, count);
    for (size_t i = 0; i < count; i++)
        reports[i]->level_db -= usual_level;
    find_reversed(reports, count, setup->sampling.rate);
}

/* Whether every present pair that shares the report's point of this kind looks reversed. */
static bool all_reversed(const UrRecordings *recordings, const UrPairReport *report,
                         UrPointKind kind)
{
    size_t count = 0, present = 0, reversed = 0;
    for (size_t pair = 0; pair < recordings->pair_count; pair++) {
        const UrPairReport *other = &recordings->pairs[pair];
        if (kind == UR_SPEAKER ? other->speaker != report->speaker
                               : other->microphone != report->microphone)
            continue;
        count++;
        present += recordings->present[pair];
        reversed += other->looks_reversed;
    }
    /* The only point of its kind has no others to differ from. */
    return count < recordings->pair_count && reversed == present && present >= MIN(2, count);
}

bool ur_find_reversed_point(const UrRecordings *recordings, const UrPairReport *report,
                            UrPointKind *culprit)
{
    *culprit = all_reversed(recordings, report, UR_MICROPHONE) ? UR_MICROPHONE : UR_SPEAKER;
    return all_reversed(recordings, report, *culprit);
}
