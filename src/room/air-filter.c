/* A time-varying filter by overlap-add: it is exact at a series of times, the knots, and
 * cross-faded linearly between them. */
#include "room/air-filter.h"

#include <string.h>

#include "core/buffer.h"
#include "core/fft.h"
#include "room/bands.h"
#include "room/pulses.h"

/* Knots lie apart by this share of the time since emission, or by the time in which the highest
 * frequency loses this many nepers. The error grows with the square of either. */
static const double KNOT_SPACING = 1.0 / 32;
static const double TAIL_LEFT_OUT = 1e-5;
enum { GAPS_A_STAGE = 12, LEAST_RINGING = 32, LONGEST_GAP = 60000 };

/* Times are in samples since emission. */
typedef struct {
    UrAirLoss loss;
    double step; /* metres a sample */
    UrSpan input_span, output_span;
    const float *input;
    float *output;
} Filter;

/* A run of evenly spaced knots, which share a transform size and a table. */
typedef struct {
    ptrdiff_t start; /* the first knot */
    ptrdiff_t gap;
    size_t size;
} Stage;

/* How long a relaxation's impulse response lasts, in seconds. It is an exponential while the loss
 * is small, and a Gaussian once it is large. */
static double relaxation_tail(double nepers, double frequency_hz)
{
    return (log1p(nepers / TAIL_LEFT_OUT) + 4 * sqrt(nepers)) / (2 * G_PI * frequency_hz);
}

/* How many samples the filter rings on each side at `time`. */
static size_t ringing(const Filter *filter, ptrdiff_t time)
{
    const UrAirLoss *loss = &filter->loss;
    const double metres = (double)MAX(time, 0) * filter->step;
    const double seconds = fmax(relaxation_tail(loss->oxygen * metres, loss->oxygen_hz),
                                relaxation_tail(loss->nitrogen * metres, loss->nitrogen_hz)) +
                           sqrt(loss->classical * metres);
    return (size_t)fmax(LEAST_RINGING, seconds * filter->output_span.rate);
}

static Stage stage_from(const Filter *filter, ptrdiff_t start)
{
    const double quickest =
        ur_air_loss_at(&filter->loss, filter->output_span.rate / 2) * filter->step;
    const double longest = (double)MIN(LONGEST_GAP, filter->input_span.count);
    const size_t gap =
        (size_t)ceil(fmin(KNOT_SPACING * fmax((double)start, 1 / quickest), longest));
    const size_t margins = 2 * ringing(filter, start + (ptrdiff_t)(GAPS_A_STAGE * gap));
    /* A gap a little short of the widest is better than a transform of twice the size. */
    size_t size = 128;
    while (size <= margins + gap / 2)
        size *= 2;
    return (Stage){start, (ptrdiff_t)MIN(gap, size - margins), size};
}

/* For each bin of a complex transform: the gain at the stage's first knot, and the factor from one
 * knot to the next. Linear interpolation overestimates an exponential decay, so the gains are
 * lowered by the mean of that error. */
static void fill_gains(const Filter *filter, Stage stage, float *gains, float *further)
{
    const double bin_hz = filter->output_span.rate / (double)stage.size;
    for (size_t k = 0; k <= stage.size / 2; k++) {
        const double loss = ur_air_loss_at(&filter->loss, bin_hz * (double)k) * filter->step;
        const double over_gap = loss * (double)stage.gap, excess = 1 + over_gap * over_gap / 12;
        const size_t mirror = k == 0 ? 0 : stage.size - k;
        gains[k] = gains[mirror] =
            expf((float)(-loss * (double)stage.start)) / (float)(excess * (double)stage.size);
        further[k] = further[mirror] = expf((float)-over_gap);
    }
}

/* Copies the gap that starts at `time` into every second float of `frame`, with a gain that runs
 * from `gain` on by `change` over the gap. */
static void take_gap(const Filter *filter, ptrdiff_t time, ptrdiff_t gap, float gain, float change,
                     float *frame)
{
    const ptrdiff_t offset = time - filter->input_span.first;
    const int count = (int)CLAMP((ptrdiff_t)filter->input_span.count - offset, 0, gap);
    const float slope = change / (float)gap;
    for (int n = 0; n < count; n++)
        frame[2 * n] = filter->input[offset + n] * (gain + slope * (float)n);
}

/* Adds every second float of `frame`, which starts at `time`, to the output. */
static void give_frame(const Filter *filter, ptrdiff_t time, size_t size, const float *frame)
{
    const ptrdiff_t offset = time - filter->output_span.first;
    const ptrdiff_t end = MIN((ptrdiff_t)size, (ptrdiff_t)filter->output_span.count - offset);
    for (ptrdiff_t n = MAX(0, -offset); n < end; n++)
        filter->output[offset + n] += frame[2 * n];
}

/* The gains are real and even, so one complex transform filters two real signals: the gap before
 * a knot, faded in, and the gap after it, faded out. */
static void filter_stage(const Filter *filter, Stage stage)
{
    const size_t size = stage.size;
    const ptrdiff_t gap = stage.gap, margin = ((ptrdiff_t)size - gap) / 2;
    g_autofree float *gains = g_new(float, size), *further = g_new(float, size);
    fill_gains(filter, stage, gains, further);
    ur_autobuffer float complex *frame = ur_buffer_new(size, sizeof *frame);
    ur_autobuffer float complex *spectrum = ur_buffer_new(size, sizeof *spectrum);
    float *before = (float *)frame, *after = before + 1;

    for (int index = 0; index <= GAPS_A_STAGE; index++) {
        const ptrdiff_t knot = stage.start + index * gap;
        if (knot - gap >= ur_span_end(filter->input_span))
            break;
        memset(frame, 0, size * sizeof *frame);
        if (index > 0)
            take_gap(filter, knot - gap, gap, 0, 1, before + 2 * margin);
        if (index < GAPS_A_STAGE)
            take_gap(filter, knot, gap, 1, -1, after + 2 * margin);
        ur_fft_complex(size, -1, frame, spectrum);
        for (size_t k = 0; k < size; k++) {
            spectrum[k] *= gains[k];
            gains[k] *= further[k];
        }
        ur_fft_complex(size, +1, spectrum, frame);
        give_frame(filter, knot - gap - margin, size, before);
        give_frame(filter, knot - margin, size, after);
    }
}

static void filter_signal(const Filter *filter, const UrProgress *progress)
{
    memset(filter->output, 0, filter->output_span.count * sizeof *filter->output);
    ptrdiff_t start = filter->input_span.first;
    while (start < ur_span_end(filter->input_span) && !ur_progress_cancelled(progress)) {
        const Stage stage = stage_from(filter, start);
        filter_stage(filter, stage);
        start += GAPS_A_STAGE * stage.gap;
    }
}

void ur_room_sum(const UrPair *pair, UrSpan span, float *samples)
{
    if (!pair->room->air_absorbs) {
        ur_band_sum(pair, span, samples);
        return;
    }
    Filter filter = {.loss = ur_air_loss(pair->room->air),
                     .step = pair->room->speed / span.rate,
                     .output_span = span};
    const ptrdiff_t end = ur_span_end(span) + (ptrdiff_t)ringing(&filter, ur_span_end(span));
    filter.input_span = (UrSpan){span.rate, -UR_PULSE_REACH, end + UR_PULSE_REACH};
    ur_autobuffer float *input =
        ur_buffer_new(ur_pair_channels(pair) * filter.input_span.count, sizeof *input);
    ur_band_sum(pair, filter.input_span, input);
    for (size_t channel = 0; channel < ur_pair_channels(pair); channel++) {
        filter.input = input + channel * filter.input_span.count;
        filter.output = samples + channel * span.count;
        filter_signal(&filter, pair->progress);
    }
}
