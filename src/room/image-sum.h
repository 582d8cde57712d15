/* The sum over all images for walls that do not vary with frequency. */
#pragma once

#include "core/progress.h"
#include "room/axis.h"

/* What stays the same from band to band. */
typedef struct {
    const UrRoom *room;
    UrVector speaker, microphone;
    bool plain; /* visit every image, whatever that costs */
    const UrProgress *progress;
} UrPair;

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

/* With the walls' absorption in `band` at every frequency, and no air. */
void ur_image_sum(const UrPair *pair, int band, UrSpan span, float *samples);
