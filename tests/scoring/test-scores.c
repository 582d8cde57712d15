/* Scores of signals so simple that the answers can be worked out on paper. */
#include "core/decibel.h"
#include "core/random.h"
#include "scene/derived.h"
#include "scoring/local-error.h"
#include "study/result.h"
#include "support/support.h"

enum { RATE = 8000, LENGTH = 8000, DELAY = 2000 };

/* Sound covers a metre in 20 samples. Loudspeaker s is 1 + s metres from microphone 1; from
 * microphone 2 they are 3 and 2 metres. */
static UrScene *line_scene(size_t points, UrMode mode)
{
    UrScene *scene = ur_scene_new();
    scene->room.size = (UrVector){{10, 10, 10}};
    scene->room.speed = 400;
    scene->simulation.rate = RATE;
    scene->simulation.length = LENGTH;
    scene->design.delay = (double)DELAY / RATE;
    scene->design.mode = mode;
    for (size_t i = 0; i < points; i++) {
        ur_scene_add_point(scene, UR_SPEAKER, (UrVector){{1 + (double)i, 0, 0}}, NULL);
        ur_scene_add_point(scene, UR_MICROPHONE, (UrVector){{4 * (double)i, 0, 0}}, NULL);
    }
    return scene;
}

static UrResult *score_all(const UrScene *scene, const UrSignals *g, const UrSignals *h)
{
    const UrSetup setup = ur_scene_setup(scene);
    g_autoptr(UrTruth) truth = ur_truth_new(g, NULL, &setup, scene->scoring.band);
    return ur_result_new(scene, h, truth, NULL);
}

static UrScore score_first(const UrScene *scene, const UrSignals *g, const UrSignals *h)
{
    g_autoptr(UrResult) result = score_all(scene, g, h);
    g_assert_cmpuint(result->row_count, ==, scene->points.microphone_count);
    return result->scores[0];
}

static UrSignals *plain_delay(float gain)
{
    UrSignals *h = ur_signals_new(1, LENGTH, RATE);
    h->samples[DELAY - 20] = gain;
    return h;
}

static UrSignals *decaying_noise(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    UrSignals *g = ur_signals_new(1, LENGTH, RATE);
    for (int n = 20; n < LENGTH; n++)
        g->samples[n] = (float)(ur_random_normal(random) * exp(-n / 500.0));
    return g;
}

static void test_one_echo_half_cancelled(void)
{
    g_autoptr(UrScene) scene = line_scene(1, UR_MODE_SCALAR);
    g_autoptr(UrSignals) g = ur_signals_new(1, LENGTH, RATE);
    g->samples[20] = 1;
    g->samples[20 + 500] = 0.5F;
    /* (1 + e/2)(1 - e/2) = 1 - e²/4, and 2 × 500 samples lie past T. An echo ahead adds 0.1. */
    g_autoptr(UrSignals) h = plain_delay(1);
    h->samples[DELAY - 20 + 500] = -0.5F;
    UrScore score = score_first(scene, g, h);
    g_assert_cmpfloat_with_epsilon(score.dr_db, ur_db_from_power(4), 1e-3);
    g_assert_cmpfloat_with_epsilon(score.matched_dr_db, ur_db_from_power(4), 1e-3);
    g_assert_cmpfloat(score.dr_early_db, >, 80);
    g_assert_cmpfloat_with_epsilon(score.effort_db, ur_db_from_amplitude(1.5), 0.01);

    h->samples[DELAY - 20 - 100] = 0.1F;
    score = score_first(scene, g, h);
    g_assert_cmpfloat_with_epsilon(score.pre_echo_db, -20, 1e-3);
    g_assert_cmpfloat_with_epsilon(score.dr_early_db, ur_db_from_power(0.25 / 0.0125), 1e-3);
    g_assert_cmpfloat_with_epsilon(score.matched_dr_early_db, score.dr_early_db, 1e-3);
}

static void test_plain_delay_scores_nothing(void)
{
    g_autoptr(UrScene) scene = line_scene(1, UR_MODE_SCALAR);
    g_autoptr(UrSignals) g = decaying_noise(1);
    g_autoptr(UrSignals) h = plain_delay(0.1F);
    for (int banded = 0; banded < 2; banded++) {
        scene->scoring.band[0] = banded ? 200 : NAN;
        scene->scoring.band[1] = banded ? 2000 : NAN;
        const UrScore score = score_first(scene, g, h);
        g_assert_cmpfloat_with_epsilon(score.matched_dr_db, 0, 1e-3);
        g_assert_cmpfloat_with_epsilon(score.matched_dr_early_db, 0, 1e-3);
        g_assert_cmpfloat_with_epsilon(score.colouration_db, 0, 1e-2);
        g_assert_cmpfloat_with_epsilon(score.dr_db, 20, 1e-2);
    }
}

static void test_gain_moves_only_the_papers_ratio(void)
{
    g_autoptr(UrScene) scene = line_scene(1, UR_MODE_SCALAR);
    for (guint32 seed = 1; seed <= 20; seed++) {
        g_autoptr(UrSignals) g = decaying_noise(seed);
        g_autoptr(UrSignals) h = decaying_noise(100 + seed);
        const UrScore before = score_first(scene, g, h);
        const double gain_db = 7.0 * seed - 70;
        for (int n = 0; n < LENGTH; n++) {
            h->samples[n] *= (float)ur_amplitude_from_db(gain_db);
            g->samples[n] *= (float)seed;
        }
        const UrScore after = score_first(scene, g, h);
        g_assert_cmpfloat_with_epsilon(after.matched_dr_db, before.matched_dr_db, 1e-3);
        g_assert_cmpfloat_with_epsilon(after.colouration_db, before.colouration_db, 1e-3);
        g_assert_cmpfloat_with_epsilon(after.dr_db, before.dr_db - gain_db, 1e-3);
    }
}

static void test_colouration_of_a_slope(void)
{

    g_autoptr(UrScene) scene = line_scene(1, UR_MODE_SCALAR);
    scene->simulation.rate = 1000;
    scene->design.delay = 1;
    g_autoptr(UrSignals) g = ur_signals_new(1, LENGTH, scene->simulation.rate);
    g_autoptr(UrSignals) h = ur_signals_new(1, LENGTH, scene->simulation.rate);
    g->samples[2] = h->samples[1000] = 1;
    h->samples[1001] = -1;
    double changes[6], mean = 0, variance = 0;
    for (int i = 0; i < 6; i++) {
        /* The mean of |1 - z⁻¹|² = 2 - 2 cos ω over the third-octave. */
        const double low = 2 * G_PI * 0.1 * exp2(i / 3.0), high = low * cbrt(2);
        changes[i] = ur_db_from_power(2 - 2 * (sin(high) - sin(low)) / (high - low));
        mean += changes[i] / 6;
    }
    for (int i = 0; i < 6; i++)
        variance += pow(changes[i] - mean, 2) / 6;
    g_assert_cmpfloat_with_epsilon(score_first(scene, g, h).colouration_db, sqrt(variance), 0.01);
}

static void test_remainder_times_of_an_exponential(void)
{
    const double t60 = 0.3;
    g_autoptr(UrScene) scene = line_scene(1, UR_MODE_SCALAR);
    g_autoptr(UrSignals) g = ur_signals_new(1, LENGTH, RATE);
    for (int n = 20; n < LENGTH; n++)
        g->samples[n] = (float)pow(10, -3 * (n - 20.0) / RATE / t60);
    g_autoptr(UrSignals) h = plain_delay((float)ur_amplitude_from_db(-15));
    g_autoptr(UrResult) result = score_all(scene, g, h);

    const double levels[] = {10, 20, 60};
    for (int i = 0; i < UR_REMAINDER_COUNT; i++) {
        g_assert_cmpfloat_with_epsilon(result->scores->remainder_before_s[i], t60 * levels[i] / 60,
                                       1.5 / RATE);
        g_assert_cmpfloat_with_epsilon(result->scores->remainder_after_s[i],
                                       t60 * MAX(levels[i] - 15, 0) / 60, 1.5 / RATE);
    }
    const UrCurve curves[] = {result->curves->decay_before, result->curves->decay_after};
    for (int after = 0; after < 2; after++) {
        for (size_t n = 0; n < curves[after].count; n++) {
            const double time = curves[after].start + (double)n * curves[after].step;
            if (time < t60)
                g_assert_cmpfloat_with_epsilon(curves[after].values[n],
                                               -60 * MAX(time, 0) / t60 - 15 * after, 0.01);
        }
    }
}

static void test_matrix_scores(void)
{
    g_autoptr(UrScene) scene = line_scene(2, UR_MODE_MATRIX);
    g_autoptr(UrSignals) g = ur_signals_new_matrix(2, 2, LENGTH, RATE);
    ur_signals_channel(g, 0)[20] = 1;
    ur_signals_channel(g, 0)[420] = 0.5F;
    ur_signals_channel(g, 1)[41] = 0.25F;
    ur_signals_channel(g, 2)[60] = 0.1F;
    ur_signals_channel(g, 3)[40] = 1;
    /* Each input goes plainly to its nearest loudspeaker. */
    g_autoptr(UrSignals) h = ur_signals_new_matrix(2, 2, LENGTH, RATE);
    ur_signals_channel(h, 0)[DELAY - 20] = 1;
    ur_signals_channel(h, 3)[DELAY - 40] = 1;
    const UrScore score = score_first(scene, g, h);
    g_assert_cmpint(score.speaker, ==, -1);
    g_assert_cmpfloat_with_epsilon(score.matched_dr_db, 0, 1e-3);
    g_assert_cmpfloat_with_epsilon(score.separation_db, ur_db_from_power(1.25 / 0.01), 1e-3);
    /* Loudspeaker 2 arrives just past T_min before filtering, and within it after. */
    g_assert_cmpfloat_with_epsilon(score.dr_db, ur_db_from_power((0.25 + 0.0625) / 0.25), 1e-3);
}

static void test_local_error(void)
{
    g_autoptr(UrSignals) truth = decaying_noise(5);
    g_autoptr(UrSignals) model = decaying_noise(6);
    for (int n = 0; n < 2000; n++)
        model->samples[n] = (n < 1000 ? 3.0F : -3.0F) * truth->samples[n];
    const size_t width = 170;
    const UrCurve curve =
        ur_local_error(model->samples, truth->samples, LENGTH, RATE, (double)width / RATE);
    g_assert_cmpfloat_with_epsilon(curve.values[(size_t)(0.05 / curve.step)], 0, 1e-6);
    g_assert_cmpfloat_with_epsilon(curve.values[(size_t)(0.15 / curve.step)], 4, 1e-6);
    for (size_t i = 0; i < curve.count; i++) {
        const size_t start = (size_t)lrint((double)i * curve.step * RATE);
        const float *a = model->samples + start, *b = truth->samples + start;
        const double a_rms = sqrt(ur_energy(a, width) / width),
                     b_rms = sqrt(ur_energy(b, width) / width);
        double sum = 0;
        for (size_t n = 0; n < width; n++)
            sum += pow(a[n] / a_rms - b[n] / b_rms, 2);
        g_assert_cmpfloat_with_epsilon(curve.values[i], sum / width, 1e-5);
    }
    g_free(curve.values);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/scores/one-echo", test_one_echo_half_cancelled);
    g_test_add_func("/scores/plain-delay", test_plain_delay_scores_nothing);
    g_test_add_func("/scores/gain", test_gain_moves_only_the_papers_ratio);
    g_test_add_func("/scores/colouration", test_colouration_of_a_slope);
    g_test_add_func("/scores/remainder-times", test_remainder_times_of_an_exponential);
    g_test_add_func("/scores/matrix", test_matrix_scores);
    g_test_add_func("/scores/local-error", test_local_error);
    return g_test_run();
}
