/* Filters whose inputs are loudspeakers reach every kind of output, with a verdict. */
#include "io/scene-file.h"
#include "playback/audition.h"
#include "scene/parameter.h"
#include "support/playing.h"
#include "sweet-spot/sweet-spot.h"

/* Two inputs on three loudspeakers, and four microphones, so that no two counts are the same. */
static UrScene *stereo_with_support(void)
{
    UrScene *scene = ur_test_matrix_scene(3, 4, 1024);
    static const char *const settings[] = {"inversion.method=causal",  "inversion.inputs=speakers",
                                           "inversion.delay=0.025",    "speaker 2.role=support",
                                           "evaluation.against=model", "sweet-spot.band=100 800"};
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
        g_assert_true(ur_scene_assign(scene, settings[i], NULL));
    g_assert_true(
        ur_scene_add_point(scene, UR_LISTENER, scene->points.microphones[0].position, NULL));
    scene->points.listeners[0].radius = 0;
    g_assert_true(ur_scene_save(scene, ur_test_path("scene.unroom"), NULL));
    return scene;
}

static UrSignals *invert(const char *setting)
{
    ur_test_expect_run(ur_test_cli("invert", "scene.unroom", "--set", setting, "-o", "h.wav", NULL),
                       0, "");
    return ur_test_load_audio("h.wav");
}

static void test_render_and_export(void)
{
    g_autoptr(UrScene) scene = stereo_with_support();
    g_autoptr(UrSignals) filters = invert("unroom.title=stereo");
    g_assert_cmpuint(filters->channels, ==, 6);
    filters->outputs = 3;
    filters->inputs = 2;
    g_autoptr(UrSignals) stereo = ur_test_white_noise(2, 500, 8000, 0.001);
    ur_test_save_audio("in.wav", stereo);
    ur_test_expect_run(ur_test_cli("render", "scene.unroom", "in.wav", "-o", "out.wav", NULL), 0,
                       "larity");
    g_autoptr(UrSignals) feeds = ur_test_load_audio("out.wav");
    g_autoptr(UrSignals) expected = ur_test_filter_plainly(filters, stereo);
    g_assert_cmpuint(feeds->channels, ==, 3);
    g_assert_cmpfloat(ur_test_worst_error_db(feeds, expected), <, -100);
    ur_test_expect_run(ur_test_cli("render", "scene.unroom", "out.wav", "-o", "again.wav", NULL), 1,
                       "one for each main loudspeaker: 2");

    g_autoptr(JsonObject) exported = ur_test_run_json(
        ur_test_cli("export", "scene.unroom", "pipewire", "-o", "p.conf", "--json", NULL));
    g_autoptr(JsonObject) scored =
        ur_test_run_json(ur_test_cli("evaluate", "scene.unroom", "--json", NULL));
    g_assert_cmpint(json_object_get_int_member(exported, "inputs"), ==, 2);
    g_assert_cmpstr(json_object_get_string_member(exported, "verdict"), ==,
                    json_object_get_string_member(scored, "verdict"));
}

/* With no window and a room that is not the model, the paper's inverse adds echoes of its own. */
static void test_harm_is_a_warning(void)
{
    g_autoptr(UrScene) scene = ur_test_matrix_scene(1, 1, 4096);
    ur_test_expect_run(ur_test_cli("export", "scene.unroom", "brutefir", "-o", "b.conf", "--set",
                                   "inversion.tau=off", "--set", "inversion.delay=0.25", "--set",
                                   "stand-in.position-error=0.2", NULL),
                       0, "worse");
}

static void test_grid_moves_the_listener(void)
{
    g_autoptr(UrScene) scene = stereo_with_support();
    const UrVector seat = scene->points.listeners[0].position;
    g_autofree char *x = g_strdup_printf("--x=%.17g", seat.x + 0.1);
    g_autofree char *moved =
        g_strdup_printf("listener 1.position=%.17g %.17g %.17g", seat.x + 0.1, seat.y, seat.z);
    ur_test_expect_run(ur_test_cli("grid", "scene.unroom", x, "--filters", "-o", "grid", NULL), 0,
                       "");
    g_autoptr(UrSignals) got = ur_test_load_audio("grid/x1-y1-z1.wav");
    g_autoptr(UrSignals) expected = invert(moved);
    g_assert_cmpuint(got->channels, ==, 6);
    g_assert_cmpfloat(ur_test_worst_error_db(got, expected), <, -80);
}

static void test_listen_refuses_a_support(void)
{
    g_autoptr(UrScene) scene = stereo_with_support();
    g_autoptr(GError) error = NULL;
    g_autoptr(UrAudition) third =
        ur_audition_new(scene, &(UrAuditionRequest){.speaker = 2}, NULL, &error);
    g_assert_no_error(error);
    ur_assert_contains(third->notes[1], "from loudspeaker 3");
    g_assert_null(ur_audition_new(scene, &(UrAuditionRequest){.speaker = 1}, NULL, &error));
    ur_assert_contains(error->message, "support");
}

static void test_sweet_spot_is_at_the_listener(void)
{
    enum { MIDDLE = UR_SWEET_MAP_SIDE / 2 };
    g_autoptr(UrScene) scene = stereo_with_support();
    scene->sweet_spot.reach = 0.3;
    scene->sweet_spot.drift = 20;
    scene->design.position_error = 0.001;
    scene->design.drift = 0;
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    UrSweetSpot spot;
    g_assert_true(ur_sweet_spot_compute(&spot, pipeline, scene, NULL, NULL));
    const double seated = spot.map[MIDDLE][MIDDLE].clarity_gain_db;
    g_assert_cmpfloat(seated, >, spot.mean[UR_SWEET_DISTANCES - 1].clarity_gain_db + 3);
    g_assert_cmpfloat(seated, >, spot.drifted[0].clarity_gain_db + 3);
    g_assert_cmpfloat(seated, ==, spot.drifted[UR_SWEET_DRIFTS / 2].clarity_gain_db);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/for-listeners/render-and-export", test_render_and_export);
    g_test_add_func("/for-listeners/harm", test_harm_is_a_warning);
    g_test_add_func("/for-listeners/grid", test_grid_moves_the_listener);
    g_test_add_func("/for-listeners/listen", test_listen_refuses_a_support);
    g_test_add_func("/for-listeners/sweet-spot", test_sweet_spot_is_at_the_listener);
    return g_test_run();
}
