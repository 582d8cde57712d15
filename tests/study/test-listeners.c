/* The rows of an inverse that designs for listeners, and its target. */
#include "core/decibel.h"
#include "core/fft.h"
#include "scene/derived.h"
#include "scene/parameter.h"
#include "scene/routing.h"
#include "study/pipeline.h"
#include "study/target.h"
#include "support/recording.h"
#include "support/rooms.h"
#include "support/support.h"

enum { RATE = 4000 };

static void assign(UrScene *scene, const char *assignment)
{
    g_autoptr(GError) error = NULL;
    ur_scene_assign(scene, assignment, &error);
    g_assert_no_error(error);
}

static UrResult *run(const UrScene *scene)
{
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(GError) error = NULL;
    UrResult *result = ur_pipeline_run(pipeline, scene, NULL, &error);
    g_assert_no_error(error);
    return result;
}

/* Three loudspeakers, three microphones within the listener's radius and one far outside it. The
 * recordings are of the model, which the design is not told. */
static UrScene *recorded_seat(void)
{
    UrScene *scene = ur_test_room(3, 0, RATE);
    static const char *const settings[] = {"room.absorption=0.15",
                                           "simulation.length=2000",
                                           "microphone 1.position=3 2 1.2",
                                           "microphone 2.position=3.06 2 1.2",
                                           "microphone 3.position=3 2.06 1.2",
                                           "microphone 4.position=4.2 3.1 1.7",
                                           "listener 1.position=3.02 2.02 1.2",
                                           "inversion.method=causal",
                                           "inversion.knowledge=recordings",
                                           "inversion.delay=0.025",
                                           "evaluation.align=none"};
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
        assign(scene, settings[i]);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrSignals) room = ur_pipeline_responses(pipeline, scene, NULL, NULL);
    const char *path = ur_test_save("room.wav", room);
    for (size_t pair = 0; pair < room->channels; pair++)
        ur_test_measure(scene, ur_signals_input(room, pair), ur_signals_output(room, pair), path)
            ->channel = (int)pair + 1;
    return scene;
}

static void test_rows_inside_and_outside(void)
{
    g_autoptr(UrScene) scene = recorded_seat();
    g_autoptr(UrResult) result = run(scene);
    g_assert_cmpuint(result->row_count, ==, 3);
    g_assert_cmpuint(result->outside_count, ==, 1);
    g_assert_true(result->scores[3].is_outside);
    g_assert_cmpint(result->scores[3].microphone, ==, 3);
    g_assert_cmpfloat(result->scores[1].listening.total.clarity_gain_db, >,
                      result->scores[3].listening.total.clarity_gain_db + 3);
}

/* Replacing a microphone's recordings must not reach the filters that score there. */
static void test_no_recording_scores_its_own_design(const void *knowledge)
{
    g_autoptr(UrScene) scene = recorded_seat();
    assign(scene, knowledge);
    g_autoptr(UrResult) result = run(scene);
    for (size_t speaker = 0; speaker < 3; speaker++)
        ur_scene_find_measurement(scene, speaker, 1)->channel = 10 + (int)speaker;
    g_autoptr(UrResult) other = run(scene);
    for (size_t row = 0; row < 3; row++) {
        const UrSignals *before = result->trials[row].filters, *after = other->trials[row].filters;
        g_assert_cmpint(result->scores[row].basis, ==, UR_BASIS_LEFT_OUT);
        for (size_t speaker = 0; speaker < 3; speaker++) {
            const double change =
                ur_test_error_db(ur_signals_channel(after, speaker),
                                 ur_signals_channel(before, speaker), before->length);
            g_assert_cmpint(change > -100, ==, row != 1);
        }
    }
}

static void test_each_main_loudspeaker_keeps_its_input(void)
{
    g_autoptr(UrScene) scene = recorded_seat();
    assign(scene, "inversion.inputs=speakers");
    assign(scene, "speaker 2.role=support");
    g_autoptr(UrResult) result = run(scene);
    g_assert_cmpuint(result->filters->outputs, ==, 3);
    g_assert_cmpuint(result->filters->inputs, ==, 2);
    g_assert_cmpuint(result->row_count, ==, 6);
    const UrScore *row = &result->scores[ur_result_find_row(result, 2, 1)];
    g_assert_cmpuint(row->input, ==, 1);
    const UrVector speaker = scene->points.speakers[2].position;
    const double farther = ur_distance(speaker, scene->points.microphones[1].position) -
                           ur_distance(speaker, scene->points.listeners[0].position);
    g_assert_cmpfloat_with_epsilon(row->due, (0.025 + farther / 343) * RATE, 1e-6);

    assign(scene, "speaker 1.role=support");
    assign(scene, "speaker 3.role=support");
    g_assert_false(ur_scene_validate(scene, NULL, NULL));
}

static void test_predicted_where_none_can_be_left_out(void)
{
    g_autoptr(UrScene) scene = recorded_seat();
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrResult) preview = ur_pipeline_preview(pipeline, scene, NULL, NULL);
    g_assert_true(preview->is_preview);
    g_assert_cmpint(preview->scores[0].basis, ==, UR_BASIS_PREDICTED);

    for (size_t microphone = 3; microphone > 0; microphone--)
        ur_scene_remove_point(scene, UR_MICROPHONE, microphone);
    g_autoptr(UrResult) result = run(scene);
    g_assert_false(result->is_preview);
    g_assert_cmpuint(result->row_count + result->outside_count, ==, 1);
    g_assert_cmpint(result->scores[0].basis, ==, UR_BASIS_PREDICTED);
    g_assert_cmpint(result->scores[0].microphone, ==, -1);
    g_assert_cmpfloat(result->scores[0].listening.total.clarity_gain_db, >, 0);
}

static void test_stand_in_plays_the_recordings(void)
{
    g_autoptr(UrScene) scene = recorded_seat();
    while (scene->recordings.count > 0)
        ur_scene_remove_measurement(scene, 0);
    g_autoptr(UrResult) result = run(scene);
    g_assert_cmpint(result->truth->against, ==, UR_AGAINST_SYNTHETIC);
    g_assert_cmpuint(result->row_count, ==, 3);
    for (size_t row = 0; row < result->row_count; row++) {
        g_assert_cmpint(result->scores[row].basis, ==, UR_BASIS_LEFT_OUT);
        g_assert_cmpfloat(result->scores[row].listening.total.clarity_gain_db, >, 5);
    }
}

static void remove_recording(UrScene *scene, size_t speaker, size_t microphone)
{
    const UrMeasurement *measurement = ur_scene_find_measurement(scene, speaker, microphone);
    ur_scene_remove_measurement(scene, (size_t)(measurement - scene->recordings.measurements));
}

static void test_pairs_missing(void)
{
    g_autoptr(UrScene) scene = recorded_seat();
    assign(scene, "inversion.inputs=speakers");
    remove_recording(scene, 2, 0);
    g_autoptr(UrResult) one_lacks = run(scene);
    g_assert_cmpuint(one_lacks->row_count, ==, 2 * 3);

    /* Now most microphones lack the third loudspeaker, so they score the other two without it. */
    remove_recording(scene, 2, 1);
    remove_recording(scene, 2, 3);
    g_autoptr(UrResult) most_lack = run(scene);
    g_assert_cmpuint(most_lack->row_count, ==, 2 + 2 + 3);
    for (size_t row = 0; row < most_lack->row_count; row++) {
        const UrScore *score = &most_lack->scores[row];
        const UrSignals *filters = most_lack->trials[row].filters;
        g_assert_cmpint(score->basis, ==, UR_BASIS_LEFT_OUT);
        if (score->microphone == 2)
            continue;
        g_assert_cmpfloat(ur_energy(ur_signals_at(filters, 2, score->input), filters->length), ==,
                          0);
        g_assert_cmpfloat(score->listening.total.clarity_gain_db, >, 5);
    }
}

/* Five small loudspeakers and a subwoofer, each with its input. */
static UrScene *surround_room(void)
{
    static const UrVector places[] = {{{0.8, 1, 1.2}},   {{0.8, 3, 1.2}},   {{0.5, 2.1, 0.9}},
                                      {{0.4, 0.5, 0.3}}, {{4.5, 0.6, 1.8}}, {{4.4, 3.5, 1.8}}};
    enum { SUBWOOFER = 3 };
    UrScene *scene = ur_test_room(0, 0, RATE);
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++)
        ur_scene_add_point(scene, UR_SPEAKER, places[i], NULL);
    static const char *const settings[] = {"room.absorption=0.25",
                                           "simulation.length=2000",
                                           "microphone 1.position=3 2 1.2",
                                           "microphone 2.position=3.08 2 1.2",
                                           "microphone 3.position=3 2.08 1.25",
                                           "listener 1.position=3.03 2.03 1.2",
                                           "inversion.method=causal",
                                           "inversion.inputs=speakers",
                                           "inversion.knowledge=recordings",
                                           "inversion.delay=0.025",
                                           "evaluation.align=none"};
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
        assign(scene, settings[i]);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrSignals) room = ur_pipeline_responses(pipeline, scene, NULL, NULL);
    for (size_t pair = 0; pair < room->channels; pair++) {
        const UrButterworth driver = ur_signals_input(room, pair) == SUBWOOFER
                                         ? ur_butterworth_lowpass(4, 130, RATE)
                                         : ur_butterworth_highpass(4, 110, RATE);
        ur_butterworth_apply(&driver, ur_signals_channel(room, pair), room->length);
    }
    const char *path = ur_test_save("surround.wav", room);
    for (size_t pair = 0; pair < room->channels; pair++)
        ur_test_measure(scene, ur_signals_input(room, pair), ur_signals_output(room, pair), path)
            ->channel = (int)pair + 1;
    return scene;
}

static double peak_db(const UrSignals *filters, size_t speaker, size_t input, int low_hz,
                      int high_hz)
{
    double peak = 0;
    for (int hz = low_hz; hz <= high_hz; hz += 2)
        peak = fmax(peak, cabs(ur_test_transform(ur_signals_at(filters, speaker, input),
                                                 filters->length, (double)hz / RATE)));
    return ur_db_from_amplitude(peak);
}

static void test_surround_with_a_subwoofer(void)
{
    g_autoptr(UrScene) scene = surround_room();
    g_autoptr(UrResult) result = run(scene);
    g_assert_cmpuint(result->filters->inputs, ==, 6);
    g_assert_cmpuint(result->row_count, ==, 6 * 3);
    for (size_t row = 0; row < result->row_count; row++) {
        g_assert_cmpfloat(result->scores[row].listening.total.clarity_gain_db, >, 3);
        g_assert_cmpfloat(result->scores[row].listening.total.lead_in_db, <, -35);
    }

    assign(scene, "inversion.target=flat");
    assign(scene, "inversion.max-boost=4");
    g_autoptr(UrResult) flat = run(scene);
    for (size_t speaker = 0; speaker < 6; speaker++)
        g_assert_cmpfloat(peak_db(flat->filters, speaker, 0, 0, RATE / 2), <=, 4);
    /* The left input's bass goes to the subwoofer, and none of its treble. */
    g_assert_cmpfloat(peak_db(flat->filters, 0, 0, 0, 60), <, 0.5);
    g_assert_cmpfloat(peak_db(flat->filters, 3, 0, 40, 80), >, -10);
    g_assert_cmpfloat(peak_db(flat->filters, 3, 0, 500, RATE / 2), <, -30);
    g_assert_cmpfloat(peak_db(flat->filters, 3, 3, 300, RATE / 2), <, 0.5);
}

static double target_at(const UrToneTarget *target, double hz)
{
    return target->db[lrint(24 * log2(hz / 10))];
}

static void test_target(void)
{
    g_autoptr(UrScene) scene = ur_scene_new_paper();
    UrToneTarget target;
    assign(scene, "inversion.target=Flat");
    g_assert_true(ur_tone_target_load(&scene->design, &target, NULL));
    g_assert_cmpint(target.tone, ==, UR_TONE_FLAT);
    g_assert_cmpuint(target.count, ==, 0);

    g_assert_true(ur_scene_set(scene, "inversion", "target",
                               ur_test_write("flat", "640 0\n2560 -4\n"), NULL, NULL));
    g_autofree char *written =
        ur_parameter_format(ur_parameter_find("inversion", "target"), scene, ur_test_path("."));
    g_assert_cmpstr(written, ==, "./flat");
    assign(scene, "inversion.bass-shelf=6");
    assign(scene, "inversion.tilt=-1");
    g_assert_true(ur_tone_target_load(&scene->design, &target, NULL));
    g_assert_cmpfloat_with_epsilon(target_at(&target, 20), 6 + log2(50), 0.01);
    g_assert_cmpfloat_with_epsilon(target_at(&target, 1280), -2 - log2(1.28), 0.01);

    assign(scene, "inversion.target=no-such-file.txt");
    g_autoptr(GError) error = NULL;
    g_assert_false(ur_tone_target_load(&scene->design, &target, &error));
    ur_assert_contains(error->message, "no-such-file.txt");
}

/* The energy of an input at a microphone, by plain convolution. */
static double heard_energy(const UrResult *result, size_t input, size_t microphone)
{
    const UrSignals *room = result->truth->responses, *filters = result->filters;
    const size_t length = room->length + filters->length - 1;
    g_autofree float *sum = g_new0(float, length), *path = g_new(float, length);
    for (size_t speaker = 0; speaker < room->inputs; speaker++) {
        ur_convolve(ur_signals_at(room, microphone, speaker), room->length,
                    ur_signals_at(filters, speaker, input), filters->length, path);
        for (size_t n = 0; n < length; n++)
            sum[n] += path[n];
    }
    return ur_energy(sum, length);
}

static void test_separation(void)
{
    g_autoptr(UrScene) scene = ur_test_room(3, 2, RATE);
    assign(scene, "simulation.length=1000");
    assign(scene, "inversion.method=causal");
    assign(scene, "evaluation.against=model");
    g_autoptr(UrResult) result = run(scene);
    g_assert_cmpuint(result->row_count, ==, 2);
    for (size_t input = 0; input < 2; input++) {
        const double own = heard_energy(result, input, input);
        g_assert_cmpfloat_with_epsilon(
            result->scores[input].separation_db,
            ur_db_from_power(own / heard_energy(result, input, 1 - input)), 0.01);
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/listeners/rows", test_rows_inside_and_outside);
    g_test_add_data_func("/listeners/left-out", "inversion.knowledge=recordings",
                         test_no_recording_scores_its_own_design);
    g_test_add_data_func("/listeners/left-out-beside-the-model", "inversion.knowledge=both",
                         test_no_recording_scores_its_own_design);
    g_test_add_func("/listeners/inputs", test_each_main_loudspeaker_keeps_its_input);
    g_test_add_func("/listeners/predicted", test_predicted_where_none_can_be_left_out);
    g_test_add_func("/listeners/stand-in", test_stand_in_plays_the_recordings);
    g_test_add_func("/listeners/pairs-missing", test_pairs_missing);
    g_test_add_func("/listeners/surround", test_surround_with_a_subwoofer);
    g_test_add_func("/listeners/target", test_target);
    g_test_add_func("/listeners/separation", test_separation);
    return g_test_run();
}
