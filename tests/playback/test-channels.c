/* Loudspeakers' channels, and the order of a true-stereo file. */
#include "scene/channels.h"
#include "support/playing.h"

static void test_names(void)
{
    static const struct {
        const char *name;
        UrChannel channel;
    } cases[] = {
        {"FL", UR_CHANNEL_FL},           {"r", UR_CHANNEL_FR},
        {"Center", UR_CHANNEL_FC},       {"Sub", UR_CHANNEL_LFE},
        {"BL", UR_CHANNEL_RL},           {"rear_right", UR_CHANNEL_RR},
        {"Ls", UR_CHANNEL_SL},           {"Side Right", UR_CHANNEL_SR},
        {"L+Sub", UR_CHANNEL_NONE},      {"leftover", UR_CHANNEL_NONE},
        {"sub 2", UR_CHANNEL_NONE},      {"", UR_CHANNEL_NONE},
        {"LeftSurround", UR_CHANNEL_SL}, {"hinten links", UR_CHANNEL_RL},
        {"top left", UR_CHANNEL_NONE},   {NULL, UR_CHANNEL_NONE},
    };
    for (size_t n = 0; n < G_N_ELEMENTS(cases); n++)
        g_assert_cmpint(ur_channel_from_name(cases[n].name), ==, cases[n].channel);
}

static void assert_positions(const char *setting, const char *note, const char *expected)
{
    ur_test_expect_run(ur_test_cli("export", "scene.unroom", "pipewire", "-o", "p.conf", "--set",
                                   "speaker 3.role=support", "--set", setting, NULL),
                       0, note);
    g_auto(UrTestRun) found = ur_test_shell("sed -n 's/ *audio.position = //p' p.conf | xargs");
    g_assert_cmpstr(g_strchomp(found.out), ==, expected);
}

static void test_pipewire_positions(void)
{
    g_autoptr(UrScene) scene = ur_test_surround_scene("R,L,sub", 512);
    assert_positions("unroom.title=a", "Output channels: FR FL LFE", "[ FR FL ] [ FR FL LFE ]");
    assert_positions("speaker 3.channel=rl", "", "[ FR FL ] [ FR FL RL ]");
    assert_positions("speaker 3.name=corner", "Not every", "[ FR FL ] [ AUX0 AUX1 AUX2 ]");
    assert_positions("speaker 1.name=left", "Not every", "[ FL FR ] [ AUX0 AUX1 AUX2 ]");
    assert_positions("inversion.inputs=listeners", "", "[ MONO ] [ FR FL LFE ]");
    ur_test_expect_run(ur_test_cli("export", "scene.unroom", "camilladsp4", "-o", "c.yml", NULL), 0,
                       "not the usual order");
}

/* A true-stereo convolver sends channels 0 and 1 of its file from the left input to the left and
 * the right output, and channels 2 and 3 from the right input. */
static void check_true_stereo(const char *names, size_t left)
{
    g_autoptr(UrScene) scene = ur_test_surround_scene(names, 512);
    g_autoptr(UrSignals) input = ur_test_white_noise(2, 600, 8000, 0.01);
    ur_test_save_audio("in.wav", input);
    ur_test_expect_run(ur_test_cli("render", "scene.unroom", "in.wav", "-o", "feeds.wav", NULL), 0,
                       "");
    ur_test_expect_run(ur_test_cli("export", "scene.unroom", "easyeffects", "-o", "t.wav", NULL), 0,
                       "larity");
    g_autoptr(UrSignals) file = ur_test_load_audio("t.wav");
    g_autoptr(UrSignals) feeds = ur_test_load_audio("feeds.wav");
    const size_t sides[] = {left, 1 - left};
    g_autoptr(UrSignals) music = ur_test_pick_channels(input, sides, 2);
    for (size_t side = 0; side < 2; side++) {
        g_autoptr(UrSignals) paths = ur_test_pick_channels(file, (size_t[]){side, 2 + side}, 2);
        g_autoptr(UrSignals) played = ur_test_filter_plainly(paths, music);
        g_autoptr(UrSignals) expected = ur_test_pick_channels(feeds, &sides[side], 1);
        g_assert_cmpfloat(ur_test_worst_error_db(played, expected), <, -110);
    }
}

static void test_true_stereo(void)
{
    check_true_stereo("one,two", 0);
    check_true_stereo("right,left", 1);
    g_autoptr(UrScene) scene = ur_test_surround_scene("L,R,C", 512);
    ur_test_expect_run(ur_test_cli("export", "scene.unroom", "easyeffects", "-o", "no.wav", NULL),
                       1, "not 3 and 3");
    g_assert_false(g_file_test(ur_test_path("no.wav"), G_FILE_TEST_EXISTS));
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/channels/names", test_names);
    g_test_add_func("/channels/pipewire-positions", test_pipewire_positions);
    g_test_add_func("/channels/true-stereo", test_true_stereo);
    return g_test_run();
}
