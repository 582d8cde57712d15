/* The rows of an inverse that designs for listeners, and its target. */
#include "scene/derived.h"
#include "scene/parameter.h"
#include "scene/routing.h"
#include "study/pipeline.h"
#include "study/target.h"
#include "support/recording.h"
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

static void test_no_recording_scores_its_own_design(void)
{
    g_autoptr(UrScene) scene = recorded_seat();
    g_autoptr(UrResult) result = run(scene);
    g_assert_cmpuint(result->row_count, ==, 3);
    g_assert_cmpuint(result->outside_count, ==, 1);
    g_assert_true(result->scores[3].is_outside);
    g_assert_cmpint(result->scores[3].microphone, ==, 3);
    g_assert_cmpfloat(result->scores[1].listening.total.clarity_gain_db, >,
                      result->scores[3].listening.total.clarity_gain_db + 3);

    /* Replacing a microphone's recordings must not reach the filters that score there. */
    for (size_t speaker = 0; speaker < 3; speaker++)
        ur_scene_find_measurement(scene, speaker, 1)->channel = 10 + (int)speaker;
    g_autoptr(UrResult) other = run(scene);
    for (size_t row = 0; row < 3; row++) {
        const UrSignals *before = result->trials[row].filters, *after = other->trials[row].filters;
        g_assert_cmpint(result->scores[row].basis, ==, UR_BASIS_LEFT_OUT);
        const double change = ur_test_error_db(after->samples, before->samples, before->length);
        g_assert_cmpint(change > -100, ==, row != 1);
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

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/listeners/left-out", test_no_recording_scores_its_own_design);
    g_test_add_func("/listeners/inputs", test_each_main_loudspeaker_keeps_its_input);
    g_test_add_func("/listeners/predicted", test_predicted_where_none_can_be_left_out);
    g_test_add_func("/listeners/target", test_target);
    return g_test_run();
}
