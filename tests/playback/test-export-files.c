/* An export destroys nothing, and says what it did. */
#include <string.h>

#include "scene/parameter.h"
#include "support/playing.h"
#include "system/atomic-file.h"

#define export_saying(message, ...)                                                                \
    ur_test_expect_run(ur_test_cli("export", "scene.unroom", __VA_ARGS__, NULL), 0, message)

static void assert_shell(const char *command, const char *expected)
{
    g_auto(UrTestRun) run = ur_test_shell(command);
    g_assert_cmpint(run.status, ==, 0);
    g_assert_cmpstr(run.out, ==, expected);
}

static void test_backups(void)
{
    g_autofree char *none = NULL;
    g_assert_true(ur_back_up_file(ur_test_path("a"), &none, NULL));
    g_assert_null(none);
    static const char *const steps[][2] = {
        {"one", "a.1.bak"}, {"two", "a.2.bak"}, {"one", "a.1.bak"}, {"", "a.3.bak"}};
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        g_autofree char *backup = NULL;
        g_assert_true(ur_back_up_file(ur_test_write("a", steps[i][0]), &backup, NULL));
        g_assert_cmpstr(backup, ==, ur_test_path(steps[i][1]));
    }
    assert_shell("cat a.*.bak", "onetwo");
}

static void test_unrelated_file(void)
{
    g_autoptr(UrScene) scene = ur_test_matrix_scene(2, 2, 1500);
    ur_test_write("cube-filters.wav", "mine");
    ur_test_write("cube-filters.raw", "mine");
    for (int again = 0; again < 2; again++) {
        export_saying("cube-filters.wav holds something else", "pipewire", "-o", "cube.conf");
        export_saying("cube-filters-2.raw", "brutefir", "-o", "cube.txt");
    }
    assert_shell("cat cube-filters.*; ls cube*; grep -c filters-2.wav cube.conf",
                 "mineminecube-filters-2.raw\ncube-filters-2.wav\ncube-filters.raw\n"
                 "cube-filters.wav\ncube.conf\ncube.txt\n4\n");

    ur_test_write("cube-filters-2.wav", "edited");
    export_saying("cube-filters-3.wav", "pipewire", "-o", "cube.conf");
    assert_shell("cat cube-filters-2.wav", "edited");
}

static void test_own_filters_are_replaced(void)
{
    g_autoptr(UrScene) scene = ur_test_matrix_scene(2, 2, 1500);
    export_saying("", "pipewire", "-o", "a \"b\".conf");
    assert_shell("cp a*.wav first", "");
    export_saying("", "pipewire", "-o", "a \"b\".conf", "--set", "inversion.beta=1");
    assert_shell("! cmp -s a*.wav first && ls a*", "a \"b\"-filters.wav\na \"b\".conf\n");
}

static void test_other_configurations_keep_their_filters(void)
{
    g_autoptr(UrScene) scene = ur_test_matrix_scene(2, 2, 1500);
    export_saying("", "pipewire", "-o", "cube.conf");
    assert_shell("cp cube-filters.wav first", "");
    export_saying("filters-2.wav", "camilladsp3", "-o", "cube.yml", "--rate", "16000");
    assert_shell("cp cube.conf copy.conf", "");
    export_saying("filters-3.wav", "pipewire", "-o", "cube.conf", "--set", "inversion.beta=1");
    /* A copy of this configuration could be anywhere. */
    export_saying("filters-4.wav", "pipewire", "-o", "cube.conf", "--rate", "32000");

    assert_shell("d=config/pipewire/pipewire.conf.d; mkdir -p $d; cp cube.conf $d; "
                 "XDG_CONFIG_HOME=$PWD/config \"$UNROOM_CLI\" export scene.unroom pipewire -o "
                 "cube.conf --rate 32000 --set inversion.beta=2 && grep -c filters-5 cube.conf",
                 "4\n");
    assert_shell("cmp first cube-filters.wav", "");

    export_saying("cube-filters.wav.1.bak", "filters", "-o", "cube-filters.wav", "--rate", "16000");
    assert_shell("cmp first cube-filters.wav.1.bak", "");
}

static void test_edits_are_backed_up(void)
{
    g_autoptr(UrScene) scene = ur_test_matrix_scene(2, 2, 1500);
    static const char *const edits[] = {"echo '# mine' >>cube.yml", "sed -i s/4096/512/ cube.yml",
                                        "sed -i '$d' cube.yml"};
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++) {
        export_saying("", "camilladsp3", "-o", "cube.yml");
        assert_shell(edits[i], "");
        assert_shell("cp cube.yml edited~; cp cube-filters.wav filters", "");
        export_saying("kept as cube.yml.1.bak", "camilladsp3", "-o", "cube.yml", "--rate", "16000");
        assert_shell("cmp edited~ cube.yml.1.bak && cmp filters cube-filters.wav.1.bak && rm *.bak",
                     "");
    }
}

static void test_channels_and_doubts_are_told(void)
{
    g_autoptr(UrScene) scene = ur_test_matrix_scene(3, 1, 1500);
    export_saying("Inputs: 1 (mono), one for each microphone. Outputs: 3,", "filters", "-o", "f");
    export_saying("Inputs: 1 (mono)", "brutefir", "-o", "b");
    export_saying("Inputs: 3, one for each loudspeaker. Outputs: 1 (mono)", "responses", "-o", "r");

    g_autoptr(UrSignals) input = ur_test_white_noise(1, 100, 8000, 0.1);
    ur_test_save_audio("in.wav", input);
    g_autofree char *size = ur_scene_get(scene, "room", "size");
    g_autofree char *doubt = g_strconcat("--set=guessed.size=", size, NULL);
    export_saying("guess", "pipewire", "-o", "p", doubt);
    export_saying("guess", "responses", "-o", "r", doubt);
    ur_test_expect_run(ur_test_cli("render", "scene.unroom", "in.wav", "-o", "o", doubt, NULL), 0,
                       "guess");
    ur_test_expect_run(ur_test_cli("grid", "scene.unroom", "-x", "0", "-o", "g", doubt, NULL), 0,
                       "guess");
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/export-files/backups", test_backups);
    g_test_add_func("/export-files/unrelated-file", test_unrelated_file);
    g_test_add_func("/export-files/own-filters", test_own_filters_are_replaced);
    g_test_add_func("/export-files/other-configurations",
                    test_other_configurations_keep_their_filters);
    g_test_add_func("/export-files/edits", test_edits_are_backed_up);
    g_test_add_func("/export-files/channels-and-doubts", test_channels_and_doubts_are_told);
    return g_test_run();
}
