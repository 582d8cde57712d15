/* What is reported of a set that is not square, and of shots whose differences are known. */
#include "recordings/shots.h"
#include "study/pipeline.h"
#include "support/recording.h"
#include "support/settings.h"

enum { RATE = 8000 };
#define LATENCY_S 0.02

/* Three loudspeakers and two microphones, each pair as loud as its distance makes it. */
static UrScene *record_set(void)
{
    UrScene *scene = ur_test_room(3, 2, RATE);
    for (size_t pair = 0; pair < 6; pair++) {
        g_autofree char *name = g_strdup_printf("%zu.wav", pair);
        const double arrival = ur_test_arrival(pair % 3, pair / 3);
        ur_test_measure(scene, pair % 3, pair / 3,
                        ur_test_save_response(name, RATE, arrival + LATENCY_S, 0.002 / arrival, 1));
    }
    return scene;
}

static void assert_warning(const UrScene *scene, const char *part)
{
    g_autoptr(UrRecordings) recordings = ur_test_prepare(scene);
    g_assert_cmpuint(g_strv_length(recordings->warnings), ==, part != NULL);
    if (part)
        ur_assert_contains(recordings->warnings[0], part);
}

static void test_levels_allow_for_distance(void)
{
    g_autoptr(UrScene) scene = record_set();
    ur_scene_find_measurement(scene, 0, 1)->gain_db = -7;
    g_autoptr(UrRecordings) recordings = ur_test_prepare(scene);
    for (size_t pair = 0; pair < 6; pair++)
        ur_assert_near(recordings->pairs[pair].level_db, pair == 3 ? -7 : 0, 0.02);
}

/* A tape measure explains 15 cm. */
static void test_timing_names_the_pair(void)
{
    g_autoptr(UrScene) scene = record_set();
    UrMeasurement *odd = ur_scene_find_measurement(scene, 2, 1);
    odd->latency = LATENCY_S + 0.14 / 343;
    assert_warning(scene, NULL);
    odd->latency = LATENCY_S + 0.16 / 343;
    assert_warning(scene, "loudspeaker 3 to microphone 2, the direct sound is 0.47 ms (0.16 m) "
                          "earlier");
    odd->latency = NAN;
    scene->recordings.conditioning.latency = LATENCY_S + 0.002;
    assert_warning(scene, "In 6 of 6 pairs");
    assert_warning(scene, "2.00 ms (0.69 m)");
}

static void test_polarity_names_the_culprit(void)
{
    g_autoptr(UrScene) scene = record_set();
    ur_scene_find_measurement(scene, 2, 1)->polarity = UR_POLARITY_REVERSED;
    assert_warning(scene, "from loudspeaker 3 to microphone 2 seems");
    ur_scene_find_measurement(scene, 2, 0)->polarity = UR_POLARITY_REVERSED;
    assert_warning(scene, "Loudspeaker 3 seems");
}

/* A lateness that all pairs share is the source's own, so the model is shown with it. One pair
 * is wired the other way round, which must not weaken the pulse or turn it over. */
static void test_model_meets_the_recording(void)
{
    g_autoptr(UrScene) scene = record_set();
    ur_test_assign(scene, "room.absorption=1", "simulation.highpass=0", "simulation.length=512");
    scene->recordings.conditioning.latency = LATENCY_S - 1.5 / RATE;
    ur_scene_find_measurement(scene, 0, 0)->polarity = UR_POLARITY_REVERSED;
    for (int banded = 0; banded < 2; banded++) {
        ur_test_assign(scene, banded ? "evaluation.band=1000 3000" : "evaluation.band=all");
        g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
        g_autoptr(UrResult) result = ur_pipeline_run(pipeline, scene, NULL, NULL);
        g_autoptr(UrSignals) model = ur_result_model_with_pulse(result, 2, 1);
        const UrCurve error =
            ur_result_local_error(result, 2, 1, model, ur_test_arrival(2, 1) + 0.001);
        ur_assert_near(error.values[0], 0, 0.02);
        g_free(error.values);
    }
}

static void test_shots_against_the_median(void)
{
    static const double times[] = {0.031, 0.05037, 0.09}, gains[] = {1, 0.5, 0.7};
    UrSignals *signals[4] = {NULL};
    UrShot shots[4] = {{0}};
    for (size_t i = 0; i < 3; i++) {
        signals[i + 1] = ur_signals_new(1, RATE / 2, RATE);
        ur_test_add_response(signals[i + 1], 0, times[i], gains[i], 1);
    }
    ur_shots_compare(shots, signals, 4, true);
    for (size_t i = 0; i < 3; i++) {
        ur_assert_near(shots[i + 1].shift, times[i] - times[1], 0.02 / RATE);
        ur_assert_near(shots[i + 1].level_db, 20 * log10(gains[i] / 0.7), 0.01);
        ur_assert_near(shots[i + 1].similarity, 1, 1e-3);
    }
    ur_shots_compare(shots, signals, 4, false);
    for (size_t i = 1; i < 4; i++) {
        ur_assert_near(shots[i].shift, 0, 0);
        ur_signals_unref(signals[i]);
    }
}

/* Two shots share an angle. The third begins 10 samples late and ends 10 samples after them. */
static void test_average_of_uneven_shots(void)
{
    const UrShot shots[] = {{.angle = 0, .used = true},
                            {.angle = 0, .used = true},
                            {.angle = 90, .used = true, .shift = -10.0 / RATE},
                            {.angle = 90}};
    UrSignals *signals[4];
    for (int i = 0; i < 4; i++) {
        signals[i] = ur_signals_new(1, 100, RATE);
        for (int n = 0; n < 100; n++)
            signals[i]->samples[n] = (float)(1 << 2 * i);
    }
    g_autoptr(UrSignals) average = ur_shots_average(shots, signals, 4);
    g_assert_cmpuint(average->length, ==, 110);
    for (int n = 0; n < 110; n++)
        ur_assert_near(average->samples[n], n < 10 ? 2.5 : n < 100 ? (2.5 + 16) / 2 : 16, 1e-5);
    for (int i = 0; i < 4; i++)
        ur_signals_unref(signals[i]);
}

/* Against four shots that agree, 6 dB or 0.2 of correlation is odd. */
static void test_edges_of_the_verdicts(void)
{
    static const struct {
        double level_db, similarity;
        UrShotVerdict verdict;
    } cases[] = {{5.9, 0.51, UR_SHOT_GOOD},
                 {-5.9, 1, UR_SHOT_GOOD},
                 {6.1, 0.7, UR_SHOT_ODD_LEVEL},
                 {-6.1, 0.7, UR_SHOT_ODD_LEVEL},
                 {0, 0.49, UR_SHOT_ODD_SHAPE}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        UrShot shots[5];
        for (size_t s = 0; s < 5; s++)
            shots[s] = (UrShot){.angle = NAN,
                                .level_db = s == 4 ? cases[i].level_db : 0,
                                .similarity = s == 4 ? cases[i].similarity : 0.7};
        ur_shots_judge(shots, 5, false);
        g_assert_cmpint(shots[4].verdict, ==, cases[i].verdict);
        g_assert_cmpint(shots[4].used, ==, cases[i].verdict == UR_SHOT_GOOD);
    }
}

static void test_faults_of_shots(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 2, RATE);
    for (guint32 i = 0; i < 2; i++)
        ur_test_measure(scene, 0, 1, ur_test_save_response(i ? "b" : "a", RATE, 0.02, 1, i));
    assert_warning(scene, "from loudspeaker 1 to microphone 2 hardly resemble each other");

    /* Clipped, and then turned down. */
    g_autoptr(UrSignals) flat = ur_signals_new(1, RATE / 2, RATE);
    ur_test_add_response(flat, 0, 0.02, 0.2, 1);
    ur_scene_remove_measurement(scene, 0);
    for (size_t run = 1; run <= 4; run++) {
        flat->samples[300 + run] = -0.3F;
        ur_test_save("flat", flat);
        if (run == 1)
            ur_test_measure(scene, 0, 1, ur_test_path("flat"));
        assert_warning(scene, run == 4 ? "flat is clipped" : NULL);
    }
}

/* The noise is white at -60 dB, with a cough in it. The signal is one sample, spread over the
 * window of 0.11 s less what its two tapers take. */
static void test_noise_ignores_a_cough(void)
{
    g_autoptr(UrSignals) recording = ur_signals_new(1, 2 * RATE, RATE);
    ur_test_add_noise(recording, 1e-3, 1);
    recording->samples[RATE / 2] = 0.5F;
    recording->samples[RATE] = 10;
    const UrNoiseSpectrum spectrum = ur_noise_spectrum(recording, RATE);
    g_assert_cmpuint(spectrum.count, ==, 21);
    ur_assert_near(spectrum.frequency_hz[15], 1000, 1e-6);
    for (size_t band = 15; band < spectrum.count; band++) {
        ur_assert_near(spectrum.noise_db[band], -60, 1.2);
        ur_assert_near(spectrum.signal_db[band], 10 * log10(100 / (880 - 240 * 5 / 8.0)), 0.02);
    }
    ur_assert_near(spectrum.clears_45_db[1], spectrum.frequency_hz[20], 0);
}

/* The floor's echo comes 1.25 ms after the direct sound, and is no part of the pulse. */
static void test_pulse_ends_at_the_first_echo(void)
{
    enum { FAST = 48000, ECHO = 60 };
    const double height = sqrt(pow(3 + 343.0 * ECHO / FAST, 2) - 9) / 2;
    g_autoptr(UrScene) scene = ur_test_room(1, 1, FAST);
    scene->points.speakers[0].position = (UrVector){{1, 2, height}};
    scene->points.microphones[0].position = (UrVector){{4, 2, height}};
    g_autoptr(UrSignals) recording = ur_signals_new(1, FAST / 10, FAST);
    recording->samples[1000] = -0.5F;
    recording->samples[1000 + 40] = 0.1F;
    recording->samples[1000 + ECHO + 1] = -0.4F;
    ur_test_measure(scene, 0, 0, ur_test_save("low.wav", recording));
    g_autoptr(UrRecordings) recordings = ur_test_prepare(scene);
    const float *pulse = recordings->pulse->samples + recordings->pulse_lead;
    ur_assert_near(pulse[0], -1, 1e-3);
    ur_assert_near(pulse[40], 0.2, 0.01);
    ur_assert_near(pulse[ECHO + 1], 0, 0.01);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/findings/levels", test_levels_allow_for_distance);
    g_test_add_func("/findings/timing", test_timing_names_the_pair);
    g_test_add_func("/findings/polarity", test_polarity_names_the_culprit);
    g_test_add_func("/findings/model-meets-the-recording", test_model_meets_the_recording);
    g_test_add_func("/findings/shots-against-the-median", test_shots_against_the_median);
    g_test_add_func("/findings/average-of-uneven-shots", test_average_of_uneven_shots);
    g_test_add_func("/findings/edges-of-the-verdicts", test_edges_of_the_verdicts);
    g_test_add_func("/findings/faults-of-shots", test_faults_of_shots);
    g_test_add_func("/findings/noise-ignores-a-cough", test_noise_ignores_a_cough);
    g_test_add_func("/findings/pulse-ends-at-the-first-echo", test_pulse_ends_at_the_first_echo);
    return g_test_run();
}
