#include "causal/band-design.h"

#include "causal/expected-error.h"
#include "causal/levelling.h"
#include "core/buffer.h"

/* If the output would have to be raised more than this, too little is known to aim it. */
#define MAX_TARGET_GAIN 10.0
/* The pull towards a plain delay where it is strongest, against the variance. */
#define FALLBACK_WEIGHT 10.0
/* With less of the power unknown than this, the direct sound is nearly all there is. */
#define DRY_SHARE 0.1

/* A few steps settle the level, long before the cancellation. */
enum { LEVEL_STEPS = 6, MAX_STEPS = 80 };
#define TOLERANCE 1e-4

static void add_effort(UrBandFrame *frame)
{
    const UrInputPlan *plan = frame->plan;
    const size_t size = frame->bins.size;
    /* Past the window nothing is heard, and filters that were free there would grow huge. */
    ur_autobuffer float *edges = ur_buffer_new(size, sizeof *edges);
    ur_design_bins_to_fft_order(&frame->bins, frame->window, sizeof *edges, edges);
    const float *power = ur_frame_spread(frame, plan->room_power);
    for (size_t k = 0; k < size; k++)
        edges[k] = power[k] * (1 - edges[k]) * (1 - edges[k]);
    for (size_t column = 0; column < frame->shape.speakers; column++) {
        const UrPlayer *player = &plan->players[frame->players[column]];
        ur_wiener_hopf_add_penalty(frame->problem, column, edges);
        ur_wiener_hopf_add_penalty(frame->problem, column, ur_frame_spread(frame, player->effort));
    }
}

/* Least squares shrinks what it is unsure of. This raises the target to make up for it, and then
 * draws the input's own filter towards a plain delay, the more so the less is known. */
static void restore_level(UrBandFrame *frame)
{
    const UrInputPlan *plan = frame->plan;
    UrNodeSums power = {0};
    ur_frame_gather_power(frame, &power);
    double gain[UR_MAX_NODES], fallback[UR_MAX_NODES];
    double complex pull[UR_MAX_NODES];
    ur_level_shortfall(plan, &power, 1, gain);
    for (size_t node = 0; node < frame->observations->grid.count; node++) {
        const double needed = sqrt(gain[node]), variance = plan->own_variance[node];
        const double plain = fmax(plan->fallback[node], 1 - MAX_TARGET_GAIN / needed);
        const double reverberant = variance / (variance + DRY_SHARE * plan->room_power[node]);
        gain[node] = (1 - plain * reverberant) * fmin(needed, MAX_TARGET_GAIN);
        fallback[node] = FALLBACK_WEIGHT * plain * plain * variance;
        pull[node] = (plan->players->effort[node] + fallback[node]) * plan->equaliser[node];
    }
    ur_wiener_hopf_scale(frame->problem, ur_frame_spread(frame, gain));
    ur_wiener_hopf_add_penalty(frame->problem, 0, ur_frame_spread(frame, fallback));
    ur_autobuffer float complex *weighted = ur_frame_spread_complex(frame, pull);
    const double delay =
        ((double)plan->plain_delay - (double)plan->start) / (double)frame->subband->decimation;
    ur_wiener_hopf_centre_penalty(frame->problem, 0, ur_frame_delay(frame, weighted, delay));
}

void ur_design_band(const UrInputPlan *plan, size_t subband, const UrProgress *progress,
                    UrBandFilters *result)
{
    g_autoptr(UrBandFrame) frame = ur_frame_new(plan, subband);
    ur_add_wanted_error(frame);
    ur_wiener_hopf_mark(frame->problem);
    ur_add_crosstalk(frame);
    add_effort(frame);
    ur_wiener_hopf_solve(frame->problem, LEVEL_STEPS, TOLERANCE, progress);
    restore_level(frame);
    ur_wiener_hopf_solve(frame->problem, MAX_STEPS, TOLERANCE, progress);

    ur_frame_gather_power(frame, &result->power);
    result->taps = frame->shape.taps;
    for (size_t column = 0; column < frame->shape.speakers; column++)
        result->filters[frame->players[column]] = g_memdup2(
            ur_wiener_hopf_filter(frame->problem, column), result->taps * sizeof(float complex));
}

void ur_band_filters_clear(UrBandFilters *result)
{
    for (size_t p = 0; p < UR_MAX_PLAYERS; p++)
        g_free(result->filters[p]);
}
