#include "recordings/direct.h"

#include <math.h>
#include <stdbool.h>

#include "core/interpolate.h"

#define BLOCK_S 0.1
#define LOOK_BACK_S 0.25 /* from the loudest block */
#define HISTORY_S 0.1    /* before that, to estimate the noise from */
#define MIN_LOOKAHEAD_S 0.001
#define MAX_LOOKAHEAD_S 0.003
#define MIN_SHARE_OF_PEAK 0.08
#define MIN_TIMES_NOISE 5.5
/* A sinc's largest side lobe has 0.22 of its main one. */
#define MIN_SHARE_OF_NEXT 0.4
#define LOBE_SHARE 0.3F
#define NOISY 0.005 /* of the direct sound's peak */

enum {
    MIN_HISTORY = 32,
    MIN_LOOKAHEAD = 8,
    LOOKAHEAD_LOBES = 5,
    MIN_WIDE_LOBE = 5,
    MARGIN = 40,
    BLOCK_OVERLAP = 4
};

/* The part of a recording that holds the direct sound, with any constant offset removed. */
typedef struct {
    float *samples;
    size_t length, search_from;
    size_t min_lookahead, max_lookahead;
    double tail_rms;
} Onset;

typedef struct {
    size_t first, end;
} Span;

static double mean(const float *samples, size_t length)
{
    double sum = 0;
    for (size_t n = 0; n < length; n++)
        sum += samples[n];
    return sum / (double)length;
}

/* Chosen by energy rather than by peak, so that a click is not mistaken for the response. */
static size_t loudest_block(const float *samples, size_t length, size_t block)
{
    size_t best = 0;
    double most = 0;
    for (size_t start = 0; start < length; start += block / BLOCK_OVERLAP + 1) {
        const double energy = ur_energy(samples + start, MIN(block, length - start));
        if (energy > most) {
            most = energy;
            best = start;
        }
    }
    return best;
}

static bool is_lobe_top(const Onset *onset, size_t n)
{
    const float *x = onset->samples;
    const float sign = x[n] < 0 ? -1 : 1;
    return (n == 0 || sign * x[n] >= sign * x[n - 1]) &&
           (n + 1 == onset->length || sign * x[n] > sign * x[n + 1]);
}

/* The samples around `n` that have its sign and more than `share` of its size. */
static Span lobe_around(const Onset *onset, size_t n, float share)
{
    const float *x = onset->samples;
    Span lobe = {n, n + 1};
    while (lobe.first > 0 && x[lobe.first - 1] * x[n] > share * x[n] * x[n])
        lobe.first--;
    while (lobe.end < onset->length && x[lobe.end] * x[n] > share * x[n] * x[n])
        lobe.end++;
    return lobe;
}

/* Whether something much larger follows within a few of this lobe's widths. */
static bool is_pre_ringing(const Onset *onset, size_t n)
{
    const float *x = onset->samples;
    const Span lobe = lobe_around(onset, n, 0.1F);
    const size_t lookahead = CLAMP(LOOKAHEAD_LOBES * (lobe.end - lobe.first), onset->min_lookahead,
                                   onset->max_lookahead);
    const size_t next = n + ur_peak_index(x + n, MIN(lookahead + 1, onset->length - n));
    return fabs(ur_refine_peak(x, onset->length, n).value) <
           MIN_SHARE_OF_NEXT * fabs(ur_refine_peak(x, onset->length, next).value);
}

static size_t first_strong_lobe(const Onset *onset)
{
    const float *x = onset->samples;
    const size_t peak = onset->search_from +
                        ur_peak_index(x + onset->search_from, onset->length - onset->search_from);
    const double largest = fabsf(x[peak]);

    size_t history = 0;
    double history_energy = 0;
    for (size_t n = onset->search_from; n < peak; n++) {
        if (fabsf(x[n]) < MIN_SHARE_OF_PEAK * largest || !is_lobe_top(onset, n))
            continue;
        for (; history + onset->min_lookahead < n; history++)
            history_energy += (double)x[history] * x[history];

        /* With too little lead-in, the tail estimates the noise, though it may be reverberation. */
        const double gate = history >= MIN_HISTORY
                                ? MIN_TIMES_NOISE * sqrt(history_energy / (double)history)
                                : MIN(MIN_TIMES_NOISE * onset->tail_rms, largest / 3);
        if (fabsf(x[n]) >= gate && !is_pre_ringing(onset, n))
            return n;
    }
    return peak;
}

/* A wide, noisy lobe is located by its centroid, which noise moves far less than its peak. */
static double locate_lobe(const Onset *onset, size_t n)
{
    const float *x = onset->samples;
    Span lobe = lobe_around(onset, n, LOBE_SHARE);
    const size_t top = lobe.first + ur_peak_index(x + lobe.first, lobe.end - lobe.first);
    lobe = lobe_around(onset, top, LOBE_SHARE);

    const size_t history = lobe.first - MIN(lobe.first, onset->max_lookahead);
    const bool is_noisy = history >= MIN_HISTORY &&
                          sqrt(ur_energy(x, history) / (double)history) > NOISY * fabsf(x[top]);
    if (!is_noisy || lobe.end - lobe.first < MIN_WIDE_LOBE)
        return ur_refine_peak(x, onset->length, top).position;

    double mass = 0, moment = 0;
    for (size_t i = lobe.first; i < lobe.end; i++) {
        const double weight = fabsf(x[i]) - LOBE_SHARE * fabsf(x[top]);
        mass += weight;
        moment += weight * (double)i;
    }
    return moment / mass;
}

double ur_find_direct_sound(const UrSignals *response)
{
    const float *samples = response->samples;
    const size_t length = response->length, tail = length / 10 + 1;
    g_assert(length > 0);

    /* Only a mean that both ends share is removed, as the converter's DC offset. */
    const double tail_mean = mean(samples + length - tail, tail);
    const bool has_offset =
        fabs(mean(samples, MIN(length, MIN_HISTORY)) - tail_mean) < fabs(tail_mean) / 2;
    g_autofree float *x = g_new(float, length);
    for (size_t n = 0; n < length; n++)
        x[n] = samples[n] - (has_offset ? (float)tail_mean : 0);

    const size_t block = (size_t)(BLOCK_S * response->rate) + 1;
    const size_t loudest = loudest_block(x, length, block);
    const size_t search_from = loudest - MIN(loudest, (size_t)(LOOK_BACK_S * response->rate));
    const size_t first = search_from - MIN(search_from, (size_t)(HISTORY_S * response->rate));
    const Onset onset = {
        .samples = x + first,
        .length = MIN(length, loudest + block + MARGIN) - first,
        .search_from = search_from - first,
        .min_lookahead = MAX(MIN_LOOKAHEAD, (size_t)(MIN_LOOKAHEAD_S * response->rate)),
        .max_lookahead = MAX(MIN_LOOKAHEAD, (size_t)(MAX_LOOKAHEAD_S * response->rate)),
        .tail_rms = sqrt(ur_energy(x + length - tail, tail) / (double)tail),
    };
    return (double)first + locate_lobe(&onset, first_strong_lobe(&onset));
}
