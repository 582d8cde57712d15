#include "causal/band-frame.h"

#include <string.h>

#include "causal/bins.h"
#include "core/buffer.h"

/* Crossovers ring ahead of the filters' start, and need this room. */
#define GUARD_S 0.002
/* The last of a response is so weak that filters need reach it only if that costs nothing. */
#define TAPS_PER_SPAN 0.5

const UrBallResponse *ur_frame_response(const UrBandFrame *frame, size_t listener, size_t column)
{
    return ur_field_response(frame->plan->field, listener,
                             frame->plan->players[frame->players[column]].speaker);
}

double ur_frame_due(const UrBandFrame *frame, UrVector point)
{
    const UrInputPlan *plan = frame->plan;
    const double due = ur_causal_due(plan->field, plan->settings, plan->input, point);
    const double start = (double)plan->start / frame->observations->setup.rate;
    return (due - start) * frame->subband->rate + UR_DESIGN_BAND_LEAD;
}

static bool plays_here(const UrBandFrame *frame, const UrPlayer *player)
{
    const UrLogGrid *grid = &frame->observations->grid;
    for (size_t node = 0; node < grid->count; node++)
        if (player->share[node] > 0 && grid->hz[node] > frame->subband->crossover[0] &&
            grid->hz[node] < frame->subband->crossover[3])
            return true;
    return false;
}

static size_t choose_columns(UrBandFrame *frame)
{
    const UrInputPlan *plan = frame->plan;
    const UrFieldSetup *setup = &frame->observations->setup;
    const size_t decimation = frame->subband->decimation;
    const size_t lookahead = plan->plain_delay - MIN(plan->plain_delay, plan->players->start);
    const size_t guard = MIN((size_t)(GUARD_S * setup->rate), lookahead / 2);
    size_t count = 1;
    for (size_t p = 1; p < plan->player_count; p++)
        if (plays_here(frame, &plan->players[p]))
            frame->players[count++] = p;
    for (size_t column = 0; column < count; column++) {
        const size_t start = plan->players[frame->players[column]].start - plan->start;
        frame->first[column] = (start + guard + decimation / 2) / decimation;
        for (size_t n = 0; n < setup->listener_count; n++)
            frame->span =
                MAX(frame->span, ur_frame_response(frame, n, column)->subbands[frame->index].span);
    }
    return count;
}

static void choose_shape(UrBandFrame *frame)
{
    const UrInputPlan *plan = frame->plan;
    const UrFieldSetup *setup = &frame->observations->setup;
    const size_t decimation = frame->subband->decimation, count = choose_columns(frame);
    frame->span = MIN(frame->span, UR_MAX_MATRIX_VALUES / (count * (count + 1)));
    const size_t room = (plan->settings->length - plan->start + decimation - 1) / decimation;
    const size_t pulse = (plan->plain_delay - MIN(plan->plain_delay, plan->start)) / decimation;
    double latest = 0;
    for (size_t n = plan->first_listener; n < plan->end_listener; n++) {
        const UrListeningBall ball = setup->listeners[n];
        latest =
            fmax(latest, ur_frame_due(frame, ball.position) +
                             (ball.radius / setup->speed + UR_EARLY_END_S) * frame->subband->rate);
    }
    const size_t early = (size_t)ceil(latest);
    const size_t least_taps = MIN(room, pulse + (size_t)(TAPS_PER_SPAN * (double)frame->span));
    const size_t size =
        ur_bins_quick_size(MAX(least_taps + frame->span, early + MIN(least_taps, early)));
    const size_t taps = MIN(MIN(room, pulse + frame->span), size - frame->span);
    frame->shape = (UrWienerHopfShape){count, frame->first, taps, size, early};
}

UrBandFrame *ur_frame_new(const UrInputPlan *plan, size_t subband)
{
    const UrObservations *observations = plan->field->observations;
    UrBandFrame *frame = g_new(UrBandFrame, 1);
    *frame = (UrBandFrame){plan, observations, &observations->subbands.at[subband], subband};
    choose_shape(frame);
    const size_t size = frame->shape.size;
    frame->problem = ur_wiener_hopf_new(&frame->shape);
    frame->bins = ur_design_bins(frame->subband, size);
    frame->window = ur_buffer_new(size, sizeof *frame->window);
    frame->values = ur_buffer_new(size, sizeof *frame->values);
    frame->wrapped_values = ur_buffer_new(size, sizeof *frame->wrapped_values);
    frame->spectrum = ur_buffer_new(size, sizeof *frame->spectrum);
    frame->wrapped_spectrum = ur_buffer_new(size, sizeof *frame->wrapped_spectrum);
    ur_design_bins_weights(&frame->bins, frame->subband->window, frame->window);
    return frame;
}

void ur_frame_free(UrBandFrame *frame)
{
    ur_wiener_hopf_free(frame->problem);
    ur_buffer_free(frame->window);
    ur_buffer_free(frame->values);
    ur_buffer_free(frame->wrapped_values);
    ur_buffer_free(frame->spectrum);
    ur_buffer_free(frame->wrapped_spectrum);
    g_free(frame);
}

const float *ur_frame_spread(UrBandFrame *frame, const double *by_node)
{
    ur_design_bins_spread(&frame->bins, &frame->observations->grid, by_node, frame->values);
    ur_design_bins_to_fft_order(&frame->bins, frame->values, sizeof *frame->values,
                                frame->wrapped_values);
    return frame->wrapped_values;
}

const float complex *ur_frame_delay(UrBandFrame *frame, const float complex *by_bin, double delay)
{
    const UrDesignBins *bins = &frame->bins;
    memset(frame->spectrum, 0, bins->size * sizeof *frame->spectrum);
    ur_bins_add_delayed(by_bin, delay / (double)bins->size, 1, MAX(bins->first, 0),
                        bins->inner.count, frame->spectrum + bins->inner_start);
    ur_design_bins_mirror(bins, frame->spectrum);
    for (size_t k = 0; k < bins->size; k++)
        frame->spectrum[k] *= frame->window[k];
    ur_design_bins_to_fft_order(bins, frame->spectrum, sizeof *frame->spectrum,
                                frame->wrapped_spectrum);
    return frame->wrapped_spectrum;
}

float complex *ur_frame_spread_complex(const UrBandFrame *frame, const double complex *by_node)
{
    float complex *by_bin = ur_buffer_new(frame->bins.inner.count, sizeof *by_bin);
    ur_log_grid_spread_complex(&frame->observations->grid, by_node, frame->bins.inner, by_bin);
    return by_bin;
}

void ur_frame_gather_power(UrBandFrame *frame, UrNodeSums *sums)
{
    const UrDesignBins *bins = &frame->bins;
    ur_autobuffer float *weights = ur_buffer_new(bins->size, sizeof *weights);
    ur_design_bins_weights(bins, frame->subband->crossover, weights);
    ur_wiener_hopf_power(frame->problem, frame->wrapped_values);
    ur_design_bins_from_fft_order(bins, frame->wrapped_values, sizeof *frame->values,
                                  frame->values);
    ur_log_grid_gather(&frame->observations->grid, frame->values + bins->inner_start,
                       weights + bins->inner_start, bins->inner, sums);
}
