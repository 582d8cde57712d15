#include "core/decibel.h"
#include "fit/band-fit.h"
#include "support/support.h"

#define COMPARED_S 0.1

/* Three loudspeakers and two microphones at 48 kHz, in dry air, off the frame's origin. */
static UrFitModel *model_new(bool by_band)
{
    UrFitModel *model = g_new(UrFitModel, 1);
    *model = (UrFitModel){
        .room = {{{5.2, 4.1, 2.9}}, .speed = 344, .air_absorbs = true, .air = {20, 15, 101.325}},
        .centre = {{0.3, -0.2, 0.1}},
        .speaker_count = 3,
        .point_count = 5,
        .points = {{{-1.2, -1.3, -0.2}},
                   {{-0.8, 0.8, 0.6}},
                   {{0.4, -1.6, 0.9}},
                   {{1.4, -0.6, 0.2}},
                   {{1.8, 0.5, -0.5}}},
        .sampling = {48000, 14400, 20},
        .wall_tolerance = 0.05,
        .point_tolerance = 0.02,
    };
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        for (int band = 0; band < UR_BAND_COUNT; band++)
            model->room.absorption[wall][band] =
                0.15 + 0.04 * wall + (by_band && wall >= 3 ? 0.06 * band : 0);
    return model;
}

static UrSignals *simulate(const UrFitModel *model)
{
    UrVector points[5];
    for (size_t i = 0; i < 3 * model->point_count; i++)
        points[i / 3].axis[i % 3] = model->points[i / 3].axis[i % 3] - model->centre.axis[i % 3];
    return ur_simulate(&model->room, &model->sampling, points, 3, points + 3, 2, NULL);
}

static const UrFitPair PAIR = {2, 1, .latency = UR_LATENCY_OWN};

static double error_db(const float complex *got, const float complex *expected, size_t count)
{
    double error = 0, energy = 0;
    for (size_t n = 0; n < count; n++) {
        error += pow(cabsf(got[n] - expected[n]), 2);
        energy += pow(cabsf(expected[n]), 2);
    }
    return ur_db_from_power(error / energy);
}

static void test_model_is_the_simulators(const void *by_band)
{
    g_autofree UrFitModel *model = model_new(by_band);
    g_autoptr(UrSignals) responses = simulate(model);
    g_auto(UrSubbands) played =
        ur_subbands_split(ur_signals_at(responses, PAIR.microphone, PAIR.speaker),
                          responses->length, responses->rate, 0.3, NULL);
    g_auto(UrProblem) problem = {model};
    g_assert_true(ur_problem_init(&problem, responses, &PAIR, 1));
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        const UrEchoPlan plan = ur_echo_plan(&problem, band, 2 * COMPARED_S, 32);
        ur_autobuffer float complex *echoes =
            ur_echoes(&plan, problem.observations, problem.values);
        const double db =
            error_db(echoes, played.samples[band], (size_t)(COMPARED_S * ur_subband_rate(band)));
        g_test_message("%g Hz: %.1f dB", ur_band_centre_hz(band), db);
        g_assert_cmpfloat(db, <, -40);
        g_free(plan.bins);
    }
}

/* The simulator's response, once every unknown in the slot of the one `at` has taken a step. The
 * fit's own is too coarse for differences, as it interpolates linearly. */
static UrSubbands simulate_moved(const UrProblem *problem, size_t at, double step)
{
    g_autofree double *values = g_memdup2(problem->values, problem->count * sizeof *values);
    for (size_t i = 0; i < problem->count; i++)
        values[i] += problem->unknowns[i].slot == problem->unknowns[at].slot ? step : 0;
    const UrObservation *pair = problem->observations;
    UrVector centre, speaker, microphone;
    const UrRoom room = ur_problem_room(problem, values, &centre);
    for (int axis = 0; axis < 3; axis++) {
        speaker.axis[axis] = values[pair->speaker_at + axis] - centre.axis[axis];
        microphone.axis[axis] = values[pair->microphone_at + axis] - centre.axis[axis];
    }
    const UrSampling sampling = {48000, 6000, 20};
    g_autofree float *samples = g_new(float, sampling.length);
    ur_simulate_pair(&room, &sampling, speaker, microphone, NULL, samples);
    for (size_t n = 0; n < sampling.length; n++)
        samples[n] *= (float)values[pair->gain_at];
    const UrSourceFilter delay = {
        {2, {0, 24000}}, {2}, {2, {0, -360 * 24000 * values[pair->latency_at]}}};
    return ur_subbands_split(samples, sampling.length, sampling.rate, COMPARED_S, &delay);
}

static void check_jacobian(const UrProblem *problem, int band, int expected_rows)
{
    const double rate = ur_subband_rate(band), end = 0.03;
    const UrEchoPlan plan = ur_echo_plan(problem, band, COMPARED_S, 32);
    g_autofree float complex *source = g_new(float complex, plan.size);
    for (size_t k = 0; k < plan.size; k++)
        source[k] = 1;
    float complex *rows[UR_BY_COUNT];
    g_assert_cmpint(ur_echo_jacobian(&plan, problem->observations, problem->values, source, rows),
                    ==, expected_rows);
    for (int by = 0; by < expected_rows; by++) {
        /* Steps that move an echo by a small part of a cycle. */
        const double seconds = 0.01 / rate;
        const double step = by < UR_BY_LOSSES     ? 344 * seconds / 4
                            : by == UR_BY_SPEED   ? 344 * seconds / end
                            : by == UR_BY_LATENCY ? seconds
                                                  : 0.01;
        const size_t at = ur_echo_unknown(problem->observations, band, by);
        g_auto(UrSubbands) after = simulate_moved(problem, at, step);
        g_auto(UrSubbands) before = simulate_moved(problem, at, -step);
        float complex *slope = after.samples[band];
        for (size_t n = 0; n < after.lengths[band]; n++)
            slope[n] = (slope[n] - before.samples[band][n]) / (float)(2 * step);
        g_test_message("%g Hz, row %d", ur_band_centre_hz(band), by);
        g_assert_cmpfloat(error_db(rows[by], slope, (size_t)(end * rate)), <, -30);
        ur_buffer_free(rows[by]);
    }
    g_free(plan.bins);
}

static void test_jacobian(const void *by_band)
{
    g_autofree UrFitModel *model = model_new(by_band);
    g_autoptr(UrSignals) responses = simulate(model);
    g_auto(UrProblem) problem = {model};
    g_assert_true(ur_problem_init(&problem, responses, &PAIR, 1));
    problem.values[problem.observations->gain_at] = -0.7;
    problem.values[problem.observations->latency_at] = 1e-4;
    if (by_band)
        ur_problem_untie_bands(&problem);
    /* The lowest crossovers ring ahead of emission, where the simulator cuts its response off. */
    const int bands[] = {by_band ? 4 : 1, 6};
    for (size_t i = 0; i < G_N_ELEMENTS(bands); i++)
        check_jacobian(&problem, bands[i], by_band ? UR_BY_AIM : UR_BY_NEIGHBOURS);
}

static void test_finds_absorption_through_air(void)
{
    g_autofree UrFitModel *truth = model_new(true), *model = model_new(false);
    g_autoptr(UrSignals) recordings = simulate(truth);
    model->room.size.x += 0.02;
    model->points[2].y += 0.01;
    model->points[4].z -= 0.01;
    model->locks = UR_LOCK_SPEED | UR_LOCK_SOURCE;
    UrFitPair pairs[] = {{0, 0}, {1, 0}, {1, 1}, {2, 0}, {2, 1}};
    g_assert_cmpint(ur_fit(model, recordings, pairs, G_N_ELEMENTS(pairs), NULL), ==, UR_FIT_DONE);
    g_assert_cmpfloat(ur_distance(model->room.size, truth->room.size), <, 1e-4);
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++)
        g_assert_cmpfloat_with_epsilon(ur_fit_arrival(model, &pairs[i]),
                                       ur_fit_arrival(truth, &pairs[i]), 1e-6);
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        for (int band = 2; band < UR_BAND_COUNT; band++)
            g_assert_cmpfloat_with_epsilon(model->room.absorption[wall][band],
                                           truth->room.absorption[wall][band], 0.01);
}

static void test_unsolvable_source(void)
{
    g_autofree UrFitModel *model = model_new(false);
    g_autoptr(UrSignals) responses = simulate(model);
    g_auto(UrProblem) problem = {model};
    g_assert_true(ur_problem_init(&problem, responses, &PAIR, 1));
    UrBandFit *fit = ur_band_fit_new(&problem, 3, 0.02);
    ur_band_fit_weigh(fit, problem.values, 0.1);
    g_assert_true(isfinite(ur_band_fit_try(fit, problem.values)));
    problem.values[problem.observations->gain_at] = 1e60;
    g_assert_cmpfloat(ur_band_fit_try(fit, problem.values), ==, INFINITY);
    ur_band_fit_free(fit);
}

static void test_refusals(void)
{
    g_autofree UrFitModel *model = model_new(false);
    g_autoptr(UrSignals) responses = simulate(model);
    UrFitPair pair = PAIR;
    ur_signals_at(responses, pair.microphone, pair.speaker)[500] = NAN;
    g_assert_cmpint(ur_fit(model, responses, &pair, 1, NULL), ==, UR_FIT_SINGULAR);
    model->room.size = (UrVector){{0.1, 0.1, 0.1}};
    g_assert_cmpint(ur_fit(model, responses, &pair, 1, NULL), ==, UR_FIT_TOO_NARROW);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_data_func("/fit/model-is-the-simulators/flat", NULL, test_model_is_the_simulators);
    g_test_add_data_func("/fit/model-is-the-simulators/by-band", "", test_model_is_the_simulators);
    g_test_add_data_func("/fit/jacobian/flat", NULL, test_jacobian);
    g_test_add_data_func("/fit/jacobian/by-band", "", test_jacobian);
    g_test_add_func("/fit/finds-absorption-through-air", test_finds_absorption_through_air);
    g_test_add_func("/fit/unsolvable-source", test_unsolvable_source);
    g_test_add_func("/fit/refusals", test_refusals);
    return g_test_run();
}
