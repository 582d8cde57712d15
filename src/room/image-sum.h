/* The sum over all images for walls that do not vary with frequency. */
#pragma once

#include "core/progress.h"
#include "room/axis.h"
#include "room/terms.h"

/* What stays the same from band to band. */
typedef struct {
    const UrRoom *room;
    UrVector speaker, microphone;
    bool plain; /* visit every image, whatever that costs */
    const UrProgress *progress;
    /* The patterns in each band, which are one pointer where they are alike; NULL for none. */
    const UrTerms *terms[UR_BAND_COUNT];
    double from; /* m; with patterns, nearer images are left out */
} UrPair;

/* Every sum of a pair gives this many signals, one after another. */
static inline size_t ur_pair_channels(const UrPair *pair)
{
    return pair->terms[0] ? pair->terms[0]->channels : 1;
}

/* Samples of a response. The first may lie before emission, where pulses still ring. */
typedef struct {
    double rate; /* Hz */
    ptrdiff_t first;
    size_t count;
} UrSpan;

static inline ptrdiff_t ur_span_end(UrSpan span)
{
    return span.first + (ptrdiff_t)span.count;
}

static inline UrSpan ur_span_widen(UrSpan span, size_t margin)
{
    return (UrSpan){span.rate, span.first - (ptrdiff_t)margin, span.count + 2 * margin};
}

/* The span at twice the rate, with margins, from which ur_halve_rate makes `span`. */
UrSpan ur_span_fine(UrSpan span);

/* Halves the rate of each of the pair's signals, from `ur_span_fine(span)` to `span`. Those of
 * `samples` lie `stride` apart. */
void ur_halve_rates(const UrPair *pair, const float *fine, UrSpan span, float *samples,
                    size_t stride);

/* With the walls' absorption in `band` at every frequency, and no air. */
void ur_image_sum(const UrPair *pair, int band, UrSpan span, float *samples);
