#include "recordings/latency.h"

#include "core/median.h"

#define AGREEMENT_M 0.05
#define DISAGREEMENT_M 0.15

enum { MAX_CANDIDATES = 256 };

double ur_consensus(const double *offsets, size_t count, double tolerance)
{
    double centre = NAN, most_support = 0;
    for (size_t i = 0; i < count; i += count / MAX_CANDIDATES + 1) {
        double support = 0;
        for (size_t j = 0; j < count; j++)
            support += MAX(0, 1 - fabs(offsets[j] - offsets[i]) / tolerance);
        if (support > most_support + 1e-9) {
            most_support = support;
            centre = offsets[i];
        }
    }

    g_autofree double *agreeing = g_new(double, count);
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        if (fabs(offsets[i] - centre) < tolerance)
            agreeing[found++] = offsets[i];
    return ur_median(agreeing, found);
}

/* The time that sound takes over `distance`, but at least `samples`. */
static double tolerance_s(const UrSetup *setup, double distance, double samples)
{
    return MAX(distance / setup->room.speed, samples / setup->sampling.rate);
}

/* How much later the direct sound was recorded than the positions predict. */
static double offset_s(const UrPairReport *report, const UrSetup *setup)
{
    const double arrival = ur_setup_arrival(setup, report->speaker, report->microphone);
    return (report->take->direct - arrival) / setup->sampling.rate;
}

/* The latency that is shared by the pairs for which the scene gives none. */
static double find_common_latency(const UrRecordings *recordings, const UrSetup *setup,
                                  double given)
{
    const size_t pairs = recordings->pair_count;
    g_autofree double *offsets = g_new(double, pairs);
    size_t count = 0;
    for (size_t pair = 0; pair < pairs; pair++)
        if (recordings->present[pair] && isnan(recordings->pairs[pair].latency))
            offsets[count++] = offset_s(&recordings->pairs[pair], setup);
    if (count > 0 && !isnan(given))
        return given;
    return ur_consensus(offsets, count, tolerance_s(setup, AGREEMENT_M, 1));
}

void ur_find_latencies(UrRecordings *recordings, const UrSetup *setup,
                       const UrConditioning *conditioning)
{
    const UrAlign align = conditioning->align;
    recordings->latency = align == UR_ALIGN_COMMON
                              ? find_common_latency(recordings, setup, conditioning->latency)
                              : NAN;

    for (size_t pair = 0; pair < recordings->pair_count; pair++) {
        UrPairReport *report = &recordings->pairs[pair];
        if (!recordings->present[pair])
            continue;
        const double offset = offset_s(report, setup);
        if (isnan(report->latency))
            report->latency = align == UR_ALIGN_COMMON ? recordings->latency
                              : align == UR_ALIGN_EACH ? offset
                                                       : 0;
        report->lateness = offset - report->latency;
        report->disagrees = fabs(report->lateness) > tolerance_s(setup, DISAGREEMENT_M, 2);
    }
}

double ur_common_lateness(const UrRecordings *recordings)
{
    const size_t pairs = recordings->pair_count;
    g_autofree double *values = g_new(double, pairs);
    size_t count = 0;
    for (size_t pair = 0; pair < pairs; pair++)
        if (recordings->present[pair] && !recordings->pairs[pair].disagrees)
            values[count++] = recordings->pairs[pair].lateness;
    return count > 0 ? ur_median(values, count) : 0;
}
