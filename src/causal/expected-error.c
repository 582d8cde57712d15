#include "causal/expected-error.h"

#include "core/buffer.h"
#include "core/fft.h"

/* Against the time when the sound is due: the weight of an error falls between the first two, and
 * rises again from the third. Sound further ahead would be heard as an echo of its own. */
#define FALL_START_S (-0.017)
#define FALL_END_S (-0.006)
#define RISE_START_S 0.03
/* Early sound that is unknown stands in the problem as one pulse, this long after the direct. */
#define UNKNOWN_PULSE_S 0.015
/* Sound at the listeners who should hear nothing counts this many times. Silence there costs
 * clarity, and the more loudspeakers there are than listeners, the less. */
#define LEAST_CROSSTALK_WEIGHT 1.5
#define MOST_CROSSTALK_WEIGHT 6.0
#define ENOUGH_SPARE_SPEAKERS 4.0

/* The weight moves along straight lines in decibels. */
static void fill_discount(const UrBandFrame *frame, double due, float *discount)
{
    const float weight = (float)frame->plan->strictness.early_weight, log_weight = logf(weight);
    for (size_t n = 0; n < frame->shape.early; n++) {
        const double time = ((double)n - due) / frame->subband->rate;
        const double fallen = (time - FALL_START_S) / (FALL_END_S - FALL_START_S);
        const double left = (UR_EARLY_END_S - time) / (UR_EARLY_END_S - RISE_START_S);
        const double depth = MIN(fallen, left);
        discount[n] = depth >= 1 ? 1 - weight : depth > 0 ? 1 - expf(log_weight * (float)depth) : 0;
    }
}

/* With one loudspeaker and no known echoes, the points of a ball differ only in delay and level,
 * so the first can stand for all. */
static bool are_points_alike(const UrBandFrame *frame, UrListeningBall ball)
{
    const double lowest = ur_wavenumber(&frame->observations->setup, frame->subband->window[1]);
    return frame->shape.speakers == 1 && ur_ball_resolved(ball, lowest) == 0;
}

/* The direct sound's mean power at the points, over that at the first. */
static double mean_direct_power(const UrBandFrame *frame, const UrVector *points, size_t count)
{
    const size_t speaker = frame->plan->players->speaker;
    const double first = ur_observations_distance(frame->observations, speaker, points[0]);
    double sum = 0;
    for (size_t n = 0; n < count; n++)
        sum += pow(first / ur_observations_distance(frame->observations, speaker, points[n]), 2);
    return sum / (double)count;
}

/* `target` is NULL for a listener who should hear nothing. */
static void add_mean(UrBandFrame *frame, size_t listener, const float complex *target,
                     double weight)
{
    UrVector points[UR_MAX_BALL_POINTS];
    const UrListeningBall ball = frame->observations->setup.listeners[listener];
    size_t count = ur_ball_points(ball, points);
    size_t row_count = ur_frame_response(frame, listener, 0)->rows;
    if (are_points_alike(frame, ball)) {
        weight *= mean_direct_power(frame, points, count);
        row_count = count = 1;
    }
    g_autofree float *discount = g_new(float, frame->shape.early);
    for (size_t r = 0; r < row_count; r++) {
        const float complex *responses[UR_MAX_PLAYERS];
        size_t lengths[UR_MAX_PLAYERS];
        for (size_t column = 0; column < frame->shape.speakers; column++) {
            const UrBandRows *rows =
                &ur_frame_response(frame, listener, column)->subbands[frame->index];
            responses[column] = rows->samples + r * rows->span;
            lengths[column] = MIN(rows->span, frame->span);
        }
        UrWienerHopfRow row = {responses, lengths,
                               (float)(r < count ? weight / (double)count : weight)};
        if (target && r < count) {
            const double due = ur_frame_due(frame, points[r]);
            fill_discount(frame, due, discount);
            row.discount = discount;
            row.target = ur_frame_delay(frame, target, due);
        }
        ur_wiener_hopf_add_row(frame->problem, &row);
    }
}

/* Unknown sound adds its power, whatever the phases. Where it comes early it needs the same
 * discount as known sound, so there it takes the form of a row with one pulse. */
static void add_early_variance(UrBandFrame *frame, size_t column, const double *variance)
{
    const UrInputPlan *plan = frame->plan;
    const UrFieldSetup *setup = &frame->observations->setup;
    const UrVector centre = setup->listeners[plan->first_listener].position;
    const size_t size = frame->bins.size, speaker = plan->players[frame->players[column]].speaker;
    double complex amplitudes[UR_MAX_NODES];
    for (size_t node = 0; node < frame->observations->grid.count; node++)
        amplitudes[node] = sqrt(variance[node]) / (double)size;
    ur_autobuffer float complex *spectrum = ur_frame_spread_complex(frame, amplitudes);
    ur_autobuffer float complex *pulse = ur_buffer_new(size, sizeof *pulse);
    const double time =
        ur_distance(setup->speakers[speaker], centre) / setup->speed + UNKNOWN_PULSE_S;
    const size_t sample = (size_t)(time * frame->subband->rate) + UR_DESIGN_BAND_LEAD;
    ur_fft_complex(size, 1,
                   ur_frame_delay(frame, spectrum, (double)MIN(sample, frame->shape.early - 1)),
                   pulse);

    const float complex *responses[UR_MAX_PLAYERS] = {0};
    size_t lengths[UR_MAX_PLAYERS] = {0};
    responses[column] = pulse;
    lengths[column] = size - frame->shape.taps;
    g_autofree float *discount = g_new(float, frame->shape.early);
    fill_discount(frame, ur_frame_due(frame, centre), discount);
    ur_wiener_hopf_add_row(frame->problem, &(UrWienerHopfRow){responses, lengths, 1, discount});
}

void ur_add_wanted_error(UrBandFrame *frame)
{
    const UrInputPlan *plan = frame->plan;
    const double weight = 1 / (double)(plan->end_listener - plan->first_listener);
    ur_autobuffer float complex *target = ur_frame_spread_complex(frame, plan->target);
    for (size_t n = plan->first_listener; n < plan->end_listener; n++)
        add_mean(frame, n, target, weight);
    for (size_t column = 0; column < frame->shape.speakers; column++) {
        double early[UR_MAX_NODES] = {0}, late[UR_MAX_NODES] = {0};
        for (size_t n = plan->first_listener; n < plan->end_listener; n++) {
            const UrBallResponse *response = ur_frame_response(frame, n, column);
            for (size_t node = 0; node < frame->observations->grid.count; node++) {
                early[node] += weight * response->early_variance[node];
                late[node] +=
                    weight * fmax(0, response->variance[node] - response->early_variance[node]);
            }
        }
        add_early_variance(frame, column, early);
        ur_wiener_hopf_add_penalty(frame->problem, column, ur_frame_spread(frame, late));
    }
}

static double crosstalk_weight(const UrBandFrame *frame)
{
    const double spare =
        (double)frame->shape.speakers - (double)frame->observations->setup.listener_count;
    return LEAST_CROSSTALK_WEIGHT * pow(MOST_CROSSTALK_WEIGHT / LEAST_CROSSTALK_WEIGHT,
                                        CLAMP(spare / ENOUGH_SPARE_SPEAKERS, 0, 1));
}

void ur_add_crosstalk(UrBandFrame *frame)
{
    const UrInputPlan *plan = frame->plan;
    const size_t listeners = frame->observations->setup.listener_count;
    for (size_t n = 0; n < listeners; n++) {
        if (n >= plan->first_listener && n < plan->end_listener)
            continue;
        const double weight = crosstalk_weight(frame) / (double)(listeners - 1);
        add_mean(frame, n, NULL, weight);
        for (size_t column = 0; column < frame->shape.speakers; column++) {
            double variance[UR_MAX_NODES];
            for (size_t node = 0; node < frame->observations->grid.count; node++)
                variance[node] = weight * ur_frame_response(frame, n, column)->variance[node];
            ur_wiener_hopf_add_penalty(frame->problem, column, ur_frame_spread(frame, variance));
        }
    }
}
