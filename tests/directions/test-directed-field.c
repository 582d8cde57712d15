/* The causal inverse with patterns: what it expects at an ear, and filters for a head. */
#include <string.h>

#include "causal/directed.h"
#include "causal/sound-field.h"
#include "core/butterworth.h"
#include "directions/sphere.h"
#include "scene/patterns.h"
#include "study/pipeline.h"
#include "support/directed.h"
#include "support/recording.h"
#include "support/rooms.h"
#include "support/support.h"

enum { RATE = 4000, LENGTH = 2000, MICROPHONES = 7 };

static const UrVector SPEAKER = {{1.3, 1.1, 0.2}}, SEAT = {{-0.6, -0.3, -0.2}};
static const UrTransducer two_way = {
    UR_PATTERN_TWO_WAY, {170, 0}, .directivity_db = {0, 1, 3, 5, 6, 6, 7, 8}};
static UrTransducer ears[2];

static UrRoom room(void)
{
    return ur_test_box(5, 4, 2.7, 0.25);
}

static UrSignals *truth(UrVector point, const UrTransducer *pattern)
{
    const UrRoom box = room();
    return ur_test_simulate_set(&box, (UrSampling){RATE, LENGTH, 20},
                                &(UrDirectedPair){SPEAKER, point, &two_way, pattern, 1});
}

static void keep_band(const UrSignals *signal, double low_hz, double high_hz)
{
    const UrButterworth filter = ur_butterworth_bandpass(4, low_hz, high_hz, RATE);
    ur_butterworth_apply(&filter, signal->samples, signal->length);
}

/* Of the mean that is expected with one pattern, against the truth with another. */
static double error_db(const UrSoundField *field, const UrTransducer *asked,
                       const UrTransducer *real)
{
    g_autoptr(UrSignals) mean = ur_sound_field_mean(field, SEAT, asked, NULL, NULL);
    g_autoptr(UrSignals) expected = truth(SEAT, real);
    keep_band(mean, 150, 600);
    keep_band(expected, 150, 600);
    const double db = ur_test_error_db(mean->samples, expected->samples, LENGTH);
    g_test_message("%.1f dB", db);
    return db;
}

static UrFieldSetup bare_setup(const UrListeningBall *listener)
{
    return (UrFieldSetup){RATE,
                          LENGTH,
                          343,
                          .speaker_count = 1,
                          .listener_count = 1,
                          .speakers = &SPEAKER,
                          .listeners = listener,
                          .speaker_patterns = &two_way};
}

static void test_the_model_has_the_patterns(void)
{
    const UrListeningBall listener = {SEAT, 0, ears[0]};
    UrFieldSetup setup = bare_setup(&listener);
    setup.model = &(UrRoomModel){room(), 20};
    g_autoptr(UrSoundField) field = ur_sound_field_new(&setup, NULL);
    g_assert_cmpfloat(error_db(field, &ears[0], &ears[0]), <, -40);
}

static void test_recordings_at_points_inform_a_head(void)
{
    UrVector microphones[MICROPHONES];
    g_autoptr(UrSignals) recordings = ur_signals_new(MICROPHONES, LENGTH, RATE);
    for (size_t m = 0; m < MICROPHONES; m++) {
        microphones[m] = SEAT;
        microphones[m].axis[m / 2 % 3] += m == 6 ? 0 : m % 2 ? 0.1 : -0.1;
        g_autoptr(UrSignals) recorded = truth(microphones[m], &(UrTransducer){0});
        memcpy(ur_signals_channel(recordings, m), recorded->samples, LENGTH * sizeof(float));
    }
    const UrListeningBall listener = {SEAT, 0, ears[0]};
    UrFieldSetup setup = bare_setup(&listener);
    setup.microphone_count = MICROPHONES;
    setup.microphones = microphones;
    setup.recordings = recordings;
    g_autoptr(UrSoundField) field = ur_sound_field_new(&setup, NULL);
    const UrTransducer cardioid = {UR_PATTERN_POLYNOMIAL, {-60, 30}, 0, {0.5, 0.5}};
    g_assert_cmpfloat(error_db(field, &ears[0], &ears[0]), <, -18);
    g_assert_cmpfloat(error_db(field, &ears[1], &ears[1]), <, -18);
    g_assert_cmpfloat(error_db(field, &cardioid, &cardioid), <, -18);
    g_assert_cmpfloat(error_db(field, NULL, &ears[0]), >, -10);
}

static void test_which_microphones_inform_an_ear(void)
{
    const UrVector places[] = {SEAT, SEAT, SEAT};
    const UrTransducer patterns[] = {ears[1], {0}, ears[0]};
    const UrListeningBall listener = {SEAT, 0, ears[0]};
    const bool usable[] = {true, true, true};
    for (size_t count = 1; count <= 3; count++) {
        const UrFieldSetup setup = {
            .microphone_count = count, .microphones = places, .microphone_patterns = patterns};
        bool hear_alike = false;
        const UrNeighbours near = ur_informing_microphones(&setup, usable, &listener, &hear_alike);
        g_assert_cmpuint(near.count, ==, count > 1);
        g_assert_cmpuint(near.microphones[0], ==, count - 1);
        g_assert_cmpint(hear_alike, ==, count != 2);
    }
}

static double correlation(const UrSoundField *field, double low_hz)
{
    g_autoptr(UrSignals) left = ur_sound_field_draw(field, SEAT, &ears[0], 1, NULL);
    g_autoptr(UrSignals) right = ur_sound_field_draw(field, SEAT, &ears[1], 1, NULL);
    keep_band(left, low_hz, 2 * low_hz);
    keep_band(right, low_hz, 2 * low_hz);
    enum { LATE = RATE / 20 };
    double cross = 0;
    for (size_t n = LATE; n < LENGTH; n++)
        cross += left->samples[n] * right->samples[n];
    return cross / sqrt(ur_energy(left->samples + LATE, LENGTH - LATE) *
                        ur_energy(right->samples + LATE, LENGTH - LATE));
}

static void test_drawn_ears_belong_together(void)
{
    const UrListeningBall listener = {SEAT, 0, ears[0]};
    UrFieldSetup setup = bare_setup(&listener);
    setup.model = &(UrRoomModel){room(), 20, .position_error = 5};
    g_autoptr(UrSoundField) field = ur_sound_field_new(&setup, NULL);
    g_assert_cmpfloat(correlation(field, 80), >, 0.8);
    g_assert_cmpfloat(fabs(correlation(field, 800)), <, 0.35);
}

/* Loudspeakers to both sides of a head, which has microphones for its ears unless `kind` is
 * listeners. */
static UrResult *design_for_head(UrPointKind kind, const char *trust_time)
{
    g_autoptr(UrScene) scene = ur_test_room(0, 0, RATE);
    static const char *const settings[] = {"room.absorption=0.3",
                                           "simulation.length=1500",
                                           "speaker 1.position=3.5 1.2 1.2",
                                           "speaker 2.position=3.5 2.8 1.2",
                                           "inversion.method=causal",
                                           "inversion.delay=0.025",
                                           "inversion.inputs=listeners",
                                           "evaluation.against=synthetic"};
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
        g_assert_true(ur_scene_assign(scene, settings[i], NULL));
    g_assert_true(ur_scene_set(scene, "inversion", "trust-time", trust_time, NULL, NULL));
    const UrVector seat = {{2.2, 2, 1.2}};
    scene->stand_in.walls = scene->room.walls;
    g_assert_true(ur_scene_add_head(scene, kind, seat, (UrAim){0}, NULL, NULL));
    if (kind == UR_LISTENER)
        ur_scene_add_point(scene, UR_MICROPHONE, seat, NULL);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(GError) error = NULL;
    UrResult *result = ur_pipeline_run(pipeline, scene, NULL, &error);
    g_assert_no_error(error);
    return result;
}

static void test_filters_part_the_ears(void)
{
    for (UrPointKind kind = UR_MICROPHONE; kind <= UR_LISTENER; kind++) {
        g_autoptr(UrResult) result = design_for_head(kind, "99 99 99 99 99 99 99 99");
        g_assert_cmpuint(result->row_count, ==, 2);
        g_assert_cmpuint(result->outside_count, ==, 0);
        for (size_t ear = 0; ear < 2; ear++) {
            const UrScore *score = &result->scores[ear];
            g_test_message("%.1f dB", score->separation_db);
            g_assert_cmpint(score->listener, ==, (int)ear);
            g_assert_cmpuint(score->plain, ==, 1 - ear);
            g_assert_cmpint(score->basis == UR_BASIS_PREDICTED, ==, kind == UR_LISTENER);
            g_assert_cmpfloat(score->separation_db, >, 6);
        }
    }
}

static void test_uncalibrated_echoes_are_doubted(void)
{
    g_autoptr(UrResult) usual = design_for_head(UR_MICROPHONE, "off");
    g_autoptr(UrResult) stated =
        design_for_head(UR_MICROPHONE, "0.16 0.08 0.04 0.02 0.01 0.005 0.0025 0.00125");
    g_assert_cmpfloat(
        ur_test_error_db(usual->filters->samples, stated->filters->samples, usual->filters->length),
        <, -60);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_autoptr(UrMeasuredPattern) sphere = ur_sphere_pattern_new(RATE);
    for (int ear = 0; ear < 2; ear++)
        ears[ear] = (UrTransducer){UR_PATTERN_MEASURED, {20, 0}, ear, .measured = sphere};
    g_test_add_func("/directed-field/model", test_the_model_has_the_patterns);
    g_test_add_func("/directed-field/points", test_recordings_at_points_inform_a_head);
    g_test_add_func("/directed-field/neighbours", test_which_microphones_inform_an_ear);
    g_test_add_func("/directed-field/draws", test_drawn_ears_belong_together);
    g_test_add_func("/directed-field/filters", test_filters_part_the_ears);
    g_test_add_func("/directed-field/doubt", test_uncalibrated_echoes_are_doubted);
    return g_test_run();
}
