#include "core/decibel.h"
#include "core/source-filter.h"
#include "inverse/robust-solve.h"
#include "scene/derived.h"
#include "scene/parameter.h"
#include "study/pipeline.h"
#include "support/rooms.h"
#include "support/support.h"
#include "support/taped-room.h"

static UrScene *robust_room(UrMode mode, double position_error, double speed_error)
{
    UrScene *scene = ur_test_true_room();
    scene->design.method = UR_METHOD_ROBUST;
    scene->scoring.against = UR_AGAINST_MODEL;
    scene->design.mode = mode;
    scene->design.position_error = position_error;
    scene->design.speed_error = speed_error;
    return scene;
}

static UrResult *run(const UrScene *scene)
{
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(GError) error = NULL;
    UrResult *result = ur_pipeline_run(pipeline, scene, NULL, &error);
    g_assert_no_error(error);
    return result;
}

/* Over that of the plain delay which brings the direct sound to D. */
static double complex filter_response(const UrResult *result, size_t speaker, size_t microphone,
                                      double hz)
{
    const UrScene *scene = result->scene;
    const double delay =
        (double)ur_scene_delay_samples(scene) - ur_scene_arrival(scene, speaker, microphone);
    const float *filter =
        ur_signals_channel(result->filters, speaker * scene->points.microphone_count + microphone);
    return ur_test_transform(filter, result->filters->length, hz / scene->simulation.rate) *
           cexp(2 * I * G_PI * hz / scene->simulation.rate * delay);
}

/* A direct sound and one echo, against the formula. */
static void test_mean_and_variance_in_one_echo(void)
{
    enum { RATE = 8000, DIRECT = 40, ECHO = 840, SIZE = 8192 };
    g_autoptr(UrSignals) response = ur_signals_new(1, SIZE / 2, RATE);
    response->samples[DIRECT] = 1;
    response->samples[ECHO] = 0.5F;
    const UrUncertainty errors = {.jitter = 6e-5, .speed_error = 1e-3};
    g_autoptr(UrExpectedResponse) room =
        ur_expected_response_new(response, &(UrDirectSound){DIRECT, 1, true}, &errors, SIZE, NULL);
    const double sigma = hypot(errors.jitter, errors.speed_error * ECHO / RATE);
    for (size_t band = 3; band + 1 < room->bank.count; band++) {
        const double omega = 2 * G_PI * ur_filter_bank_hz(&room->bank, band);
        const double trust = exp(-omega * omega * sigma * sigma / 2);
        const double complex expected =
            cexp(-I * omega * DIRECT / RATE) + 0.5 * trust * cexp(-I * omega * ECHO / RATE);
        g_assert_cmpfloat(cabs(room->mean->values[room->bank.bins[band]] - expected), <, 0.005);
        g_assert_cmpfloat_with_epsilon(room->variance[0][band], 0.25 * (1 - trust * trust), 0.005);
    }
}

static void test_large_errors_give_a_plain_delay(void)
{
    for (UrMode mode = UR_MODE_SCALAR; mode <= UR_MODE_MATRIX; mode++) {
        g_autoptr(UrScene) scene = robust_room(mode, 20, 0.1);
        g_autoptr(UrResult) result = run(scene);
        for (size_t pair = 0; pair < 4; pair++) {
            const size_t speaker = pair % 2, microphone = pair / 2;
            const bool plays =
                mode == UR_MODE_SCALAR || speaker == ur_scene_nearest_speaker(scene, microphone);
            for (int hz = 100; hz < 1500; hz += 37)
                g_assert_cmpfloat(cabs(filter_response(result, speaker, microphone, hz) - plays), <,
                                  0.03);
        }
        g_assert_true(ur_scene_assign(scene, "inversion.band=0 0.01", NULL));
        g_autoptr(UrResult) plain = run(scene);
        for (size_t row = 0; row < result->row_count; row++)
            g_assert_cmpfloat_with_epsilon(result->scores[row].matched_dr_db,
                                           plain->scores[row].matched_dr_db, 0.05);
    }
}

static void test_no_errors_invert_the_model(void)
{
    g_autoptr(UrScene) scene = robust_room(UR_MODE_SCALAR, 0, 0);
    scene->scoring.band[0] = 100;
    scene->scoring.band[1] = 1500;
    g_autoptr(UrResult) scalar = run(scene);
    const UrScore alone = ur_score_mean(scalar->scores, scalar->row_count);
    g_assert_cmpfloat(alone.matched_dr_db, >, 17);
    g_assert_cmpfloat(alone.colouration_db, <, 2);

    scene->design.mode = UR_MODE_MATRIX;
    scene->design.beta = 1e-4;
    g_assert_true(ur_scene_add_point(scene, UR_SPEAKER, (UrVector){{2.5, 0.6, 2.3}}, NULL));
    g_autoptr(UrResult) matrix = run(scene);
    const UrScore together = ur_score_mean(matrix->scores, matrix->row_count);
    g_assert_cmpfloat(together.matched_dr_db, >, 17);
    scene->design.method = UR_METHOD_WINDOWED;
    scene->design.tau = NAN;
    g_autoptr(UrResult) exact = run(scene);
    g_assert_cmpfloat(together.separation_db, >,
                      ur_score_mean(exact->scores, exact->row_count).separation_db - 1);
}

static double score_when_moved(const UrScene *scene)
{
    g_autoptr(UrResult) designed = run(scene);
    g_autoptr(UrScene) moved = ur_scene_copy(scene);
    for (size_t i = 0; i < 2; i++) {
        moved->points.microphones[i].position.x += 0.07;
        moved->points.microphones[i].position.z -= 0.07;
    }
    g_autoptr(UrResult) real = run(moved);
    g_autoptr(UrResult) scored = ur_result_new(moved, designed->filters, real->truth, NULL);
    return ur_score_mean(scored->scores, scored->row_count).matched_dr_db;
}

static void test_uncertainty_pays_when_the_model_is_wrong(void)
{
    for (UrMode mode = UR_MODE_SCALAR; mode <= UR_MODE_MATRIX; mode++) {
        g_autoptr(UrScene) sure = robust_room(mode, 0, 0);
        g_autoptr(UrScene) doubting = robust_room(mode, 0.06, 0);
        const double score = score_when_moved(doubting);
        g_assert_cmpfloat(score, >, 0.5);
        g_assert_cmpfloat(score, >, score_when_moved(sure) + 2);
    }
}

static void test_working_band(void)
{
    g_autoptr(UrScene) scene = robust_room(UR_MODE_SCALAR, 0, 0);
    scene->design.delay = 1; /* so that nothing of the inverse is cut off */
    scene->design.filter_length = 2 * scene->simulation.rate;
    g_autoptr(UrResult) everywhere = run(scene);
    g_assert_true(ur_scene_assign(scene, "inversion.band=300 700", NULL));
    g_autoptr(UrResult) banded = run(scene);
    for (int hz = 60; hz < 1600; hz += 23) {
        const double complex got = filter_response(banded, 1, 0, hz);
        if (hz < 230 || hz > 900)
            g_assert_cmpfloat(cabs(got - 1), <, 0.01);
        if (hz > 310 && hz < 690)
            g_assert_cmpfloat(cabs(got - filter_response(everywhere, 1, 0, hz)), <, 0.02);
    }
}

static double largest_gain_db(const UrScene *scene)
{
    g_autoptr(UrResult) result = run(scene);
    g_autoptr(UrSpectra) spectra =
        ur_spectra_from_signals(result->inverse, result->inverse->length);
    float largest = 0;
    for (size_t channel = 0; channel < spectra->channels; channel++)
        for (size_t k = 0; k < spectra->bins; k++)
            largest = fmaxf(largest, cabsf(ur_spectra_channel(spectra, channel)[k]));
    return ur_db_from_amplitude(largest);
}

static void test_boost_limit(void)
{
    for (UrMode mode = UR_MODE_SCALAR; mode <= UR_MODE_MATRIX; mode++) {
        g_autoptr(UrScene) scene = robust_room(mode, 0, 0);
        g_assert_cmpfloat(largest_gain_db(scene), >, 10);
        scene->design.max_boost_db = 6;
        g_assert_cmpfloat_with_epsilon(largest_gain_db(scene), 6, 0.01);
    }
}

static void test_learned_trust_and_source(void)
{
    g_autoptr(UrScene) scene = robust_room(UR_MODE_SCALAR, 0, 0);
    const char *const learned[] = {"inversion.trust-time=1000 1000 1000 1000 1e-4 1e-4 1e-4 1e-4",
                                   "source.filter-frequencies=1000 1400",
                                   "source.filter-gain=0 -20", "source.filter-phase=0 -120"};
    for (size_t i = 0; i < G_N_ELEMENTS(learned); i++)
        g_assert_true(ur_scene_assign(scene, learned[i], NULL));
    g_autoptr(UrResult) result = run(scene);
    g_assert_cmpfloat(cabs(filter_response(result, 0, 0, 1300) - I), <, 0.05);
    double furthest = 0;
    for (int hz = 200; hz < 300; hz += 5)
        furthest = fmax(furthest, cabs(filter_response(result, 0, 0, hz) - 1));
    g_assert_cmpfloat(furthest, >, 1);
    g_assert_cmpfloat(
        cabs(ur_source_response(&scene->learned.source, 1200) - sqrt(0.1) * cexp(-I * G_PI / 3)), <,
        1e-9);

    g_autofree char *key = NULL;
    scene->learned.source.phase.count = 1;
    g_assert_false(ur_scene_validate(scene, &key, NULL));
    g_assert_cmpstr(key, ==, "source.filter-phase");
}

static void test_finite_at_the_extremes(void)
{
    const char *const extremes[] = {"room.absorption=1", "room.absorption=0",
                                    "simulation.highpass=0", "simulation.length=16",
                                    "speaker 2.position=1.1 0.9 1.2"};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(extremes); i++) {
        g_autoptr(UrScene) scene = robust_room(i % 2 ? UR_MODE_MATRIX : UR_MODE_SCALAR, 0, 0);
        scene->design.beta = 0;
        scene->design.delay = 0.002;
        g_assert_true(ur_scene_assign(scene, extremes[i / 2], NULL));
        g_autoptr(UrResult) result = run(scene);
        for (size_t channel = 0; channel < 4; channel++)
            g_assert_true(isfinite(
                ur_energy(ur_signals_channel(result->filters, channel), result->filters->length)));
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/robust/mean-and-variance-of-one-echo", test_mean_and_variance_in_one_echo);
    g_test_add_func("/robust/large-errors-give-a-plain-delay",
                    test_large_errors_give_a_plain_delay);
    g_test_add_func("/robust/no-errors-invert-the-model", test_no_errors_invert_the_model);
    g_test_add_func("/robust/uncertainty-pays-when-the-model-is-wrong",
                    test_uncertainty_pays_when_the_model_is_wrong);
    g_test_add_func("/robust/working-band", test_working_band);
    g_test_add_func("/robust/boost-limit", test_boost_limit);
    g_test_add_func("/robust/learned-trust-and-source", test_learned_trust_and_source);
    g_test_add_func("/robust/finite-at-the-extremes", test_finite_at_the_extremes);
    return g_test_run();
}
