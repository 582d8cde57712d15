/* The Wiener–Hopf problem of one input in one subband: its shape, and the way into it from values
 * by node and times in seconds. */
#pragma once

#include "causal/input-plan.h"
#include "causal/wiener-hopf.h"

/* Sound that comes later than this after it is due counts in full as an error. */
#define UR_EARLY_END_S 0.05

/* Bounds the memory that many loudspeakers with long responses would take. */
#define UR_MAX_MATRIX_VALUES (1 << 22)

/* Arrays by bin are in rising order of frequency. Filters begin at the plan's `start`. */
typedef struct {
    const UrInputPlan *plan;
    const UrObservations *observations;
    const UrDesignBand *subband;
    size_t index;                   /* of the subband */
    size_t players[UR_MAX_PLAYERS]; /* for each column of the problem; the input's own is first */
    size_t first[UR_MAX_PLAYERS], span;
    UrWienerHopfShape shape;
    UrWienerHopf *problem;
    UrDesignBins bins;
    float *window, *values, *wrapped_values;
    float complex *spectrum, *wrapped_spectrum;
} UrBandFrame;

UrBandFrame *ur_frame_new(const UrInputPlan *plan, size_t subband);
void ur_frame_free(UrBandFrame *frame);

const UrBallResponse *ur_frame_response(const UrBandFrame *frame, size_t listener, size_t column);
/* The sample of the problem's outputs at which the input is due at a point. */
double ur_frame_due(const UrBandFrame *frame, UrVector point);

/* These two return the FFT's order, in memory that lasts until their next call. */
const float *ur_frame_spread(UrBandFrame *frame, const double *by_node);
/* Under the subband's window, and delayed by so many of its samples. `by_bin` needs only the
 * inner bins, and starts with the first of them. */
const float complex *ur_frame_delay(UrBandFrame *frame, const float complex *by_bin, double delay);
/* Those inner bins. Free with ur_buffer_free. */
float complex *ur_frame_spread_complex(const UrBandFrame *frame, const double complex *by_node);

/* Adds the power that the solution is expected to give, under the crossover's weights. */
void ur_frame_gather_power(UrBandFrame *frame, UrNodeSums *sums);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrBandFrame, ur_frame_free)
