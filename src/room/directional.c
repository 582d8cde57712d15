#include "room/directional.h"

#include <string.h>

#include "core/parallel.h"
#include "core/source-filter.h"
#include "directions/response.h"
#include "room/air-filter.h"
#include "room/early.h"
#include "room/late-filters.h"
#include "room/offset.h"

typedef struct {
    const UrRoom *room;
    const UrSampling *sampling;
    const UrDirectedPair *pair;
    const UrProgress *progress;
    float *const *responses;
} Job;

/* The loudspeaker's pattern, and then one for each sum. Returns how many sums. */
static size_t patterns_in_band(const UrDirectedPair *pair, int band, UrPolynomial *patterns)
{
    const bool are_harmonics = ur_late_sums_are_harmonics(pair);
    const size_t count = are_harmonics ? UR_LATE_HARMONICS : pair->count;
    patterns[0] = ur_transducer_polynomial(pair->sender, band);
    for (size_t i = 0; i < count; i++) {
        const UrTransducer harmonic = {UR_PATTERN_AMBISONIC, pair->receivers->aim, (int)i};
        patterns[1 + i] =
            ur_transducer_polynomial(are_harmonics ? &harmonic : &pair->receivers[i], band);
    }
    return count;
}

/* Neighbouring bands with the same patterns share their terms, and so may share a run. */
static void make_terms(const UrDirectedPair *pair, UrTerms *terms[UR_BAND_COUNT])
{
    enum { EACH = 1 + UR_MAX_SET };
    const bool varies = pair->sender->kind == UR_PATTERN_TWO_WAY || pair->sender->measured ||
                        (pair->receivers->measured && !ur_late_sums_are_harmonics(pair));
    g_autofree UrPolynomial *patterns = g_new(UrPolynomial, 2 * EACH);
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        UrPolynomial *now = patterns + band % 2 * EACH, *before = patterns + (1 - band % 2) * EACH;
        const size_t count = band == 0 || varies ? patterns_in_band(pair, band, now) : 0;
        bool is_same = band > 0;
        for (size_t i = 0; varies && is_same && i <= count; i++)
            is_same = ur_polynomials_equal(&now[i], &before[i]);
        terms[band] = is_same ? terms[band - 1] : ur_terms_new(now, now + 1, count);
    }
}

/* One signal after another. Free with ur_buffer_free. */
static float *sum_images(const Job *job, double from, UrSpan span)
{
    UrPair pair = {job->room, job->pair->speaker, job->pair->microphone, false, job->progress};
    UrTerms *terms[UR_BAND_COUNT];
    make_terms(job->pair, terms);
    for (int band = 0; band < UR_BAND_COUNT; band++)
        pair.terms[band] = terms[band];
    pair.from = from;
    float *sums = ur_buffer_new(ur_pair_channels(&pair) * span.count, sizeof *sums);
    ur_room_sum(&pair, span, sums);
    for (int band = 0; band < UR_BAND_COUNT; band++)
        if (band == 0 || terms[band] != terms[band - 1])
            ur_terms_free(terms[band]);
    return sums;
}

/* NULL if cancelled. */
static UrSignals *respond(const Job *job)
{
    const UrDirectedPair *pair = job->pair;
    const size_t length = job->sampling->length;
    const int rate = job->sampling->rate;
    const bool is_measured = pair->sender->measured || pair->receivers->measured;
    const double reach = is_measured ? ur_early_reach(job->room, pair) : 0;
    const UrSpan span = {rate, 0, length + (is_measured ? ur_late_lead(pair, rate) : 0)};
    ur_autobuffer float *sums = sum_images(job, reach, span);
    if (ur_progress_cancelled(job->progress))
        return NULL;
    UrSignals *responses = ur_signals_new(pair->count, length, rate);
    if (is_measured) {
        ur_add_late(pair, sums, span.count, responses);
        ur_add_early(job->room, pair, reach, responses);
    } else {
        for (size_t i = 0; i < pair->count; i++)
            memcpy(ur_signals_channel(responses, i), sums + i * length, length * sizeof *sums);
    }
    return responses;
}

static void run_job(size_t index, void *data)
{
    const Job *job = data;
    g_autoptr(UrSignals) ideal = ur_progress_cancelled(job->progress) ? NULL : respond(job);
    if (!ideal)
        return;
    for (size_t i = 0; i < job->pair->count; i++)
        ur_remove_offset(job->sampling, ur_signals_channel(ideal, i));
    const UrSourceFilter *filter = job->pair->sender->filter;
    g_autoptr(UrSignals) played = filter ? ur_source_apply(filter, ideal) : ur_signals_ref(ideal);
    for (size_t i = 0; i < job->pair->count; i++)
        memcpy(job->responses[i], ur_signals_channel(played, i), played->length * sizeof(float));
}

static bool is_loaded(const UrTransducer *transducer)
{
    return transducer->kind != UR_PATTERN_MEASURED || transducer->measured;
}

void ur_simulate_set(const UrRoom *room, const UrSampling *sampling, const UrDirectedPair *pair,
                     const UrProgress *progress, float *const *responses)
{
    g_assert(pair->count <= UR_MAX_SET && is_loaded(pair->sender) && is_loaded(pair->receivers));
    if (pair->count == 1 && ur_transducer_is_plain(pair->sender) &&
        ur_transducer_is_plain(pair->receivers))
        ur_simulate_pair(room, sampling, pair->speaker, pair->microphone, progress, responses[0]);
    else /* through the pool, which flushes denormals */
        ur_parallel_for(1, run_job, &(Job){room, sampling, pair, progress, responses});
}
