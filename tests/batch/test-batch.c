/* sweep and grid, against the commands that compute one scene. */
#include <glib/gstdio.h>
#include <json-glib/json-glib.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "batch/grid.h"
#include "batch/values.h"
#include "core/parallel.h"
#include "io/audio-file.h"
#include "io/scene-file.h"
#include "support/support.h"

static const char SCENE[] = "[room]\nsize = 3 2.5 2\nabsorption = 0.2\n"
                            "[speaker 1]\nposition = 1 0.5 0\n"
                            "[speaker 2]\nposition = 1 -0.5 0\n"
                            "[microphone 1]\nposition = -0.5 0.125 0.25\n"
                            "[microphone 2]\nposition = -0.5 -0.125 0.25\n"
                            "[simulation]\nrate = 8000\nlength = 2048\n"
                            "[inversion]\ndelay = 0.1\n";

#define assert_run(expected, message, ...)                                                         \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_auto(UrTestRun) run_ = ur_test_cli(__VA_ARGS__, NULL);                                   \
        ur_assert_contains(((expected) == 0 && run_.status == 0 ? run_.out : run_.err), message);  \
        g_assert_cmpint(run_.status, ==, expected);                                                \
    }                                                                                              \
    G_STMT_END

static char *read_text(const char *name)
{
    char *text = NULL;
    g_assert_true(g_file_get_contents(ur_test_path(name), &text, NULL, NULL));
    return text;
}

static void assert_same_audio(const char *name, const char *other)
{
    g_autoptr(UrSignals) a = ur_audio_read(ur_test_path(name), NULL, NULL);
    g_autoptr(UrSignals) b = ur_audio_read(ur_test_path(other), NULL, NULL);
    g_assert_cmpuint(a->channels, ==, b->channels);
    for (size_t c = 0; c < a->channels; c++)
        g_assert_cmpmem(ur_signals_channel(a, c), a->length * sizeof(float),
                        ur_signals_channel(b, c), b->length * sizeof(float));
}

static void test_values(void)
{
    static const struct {
        const char *section, *key, *typed, *expected;
    } cases[] = {
        {"inversion", "beta", "0.1,0.2,1e-3", "0.1|0.2|1e-3"},
        {"inversion", "beta", " 0.1  0.2 ", "0.1|0.2"},
        {"inversion", "beta", "0,1; 0,2;", "0,1|0,2"},
        {"inversion", "beta", "0,1, 0,2", "0,1|0,2"},
        {"inversion", "beta", "0.1:0.4:4", "0.1|0.2|0.3|0.4"},
        {"inversion", "beta", "0,4:0,1:2", "0.4|0.1"},
        {"inversion", "beta", "0.01 : 10 : 4 : LOG", "0.01|0.1|1|10"},
        {"inversion", "tau", "20 ms:40 ms:2, off", "0.02|0.04|off"},
        {"simulation", "length", "1000:2000:4", "1000|1333|1667|2000"},
        {"speaker", "position", "-0.1 0 1:0.2 0 4:4", "-0.1 0 1|0 0 2|0.1 0 3|0.2 0 4"},
        {"unroom", "title", "a: b;c", "a: b|c"},
        {"inversion", "beta", " ; ", NULL},
        {"inversion", "beta", "1:2", NULL},
        {"inversion", "beta", "1:2:0.1", NULL},
        {"inversion", "beta", "1:2:3:lug", NULL},
        {"inversion", "beta", ":2:3", NULL},
        {"inversion", "beta", "1:x:3", NULL},
        {"inversion", "beta", "0:1:3:log", NULL},
        {"inversion", "beta", "1:2:1e18", NULL},
        {"speaker", "position", "0 0 0:1 1:3", NULL},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        const UrParameter *parameter = ur_parameter_find(cases[i].section, cases[i].key);
        g_auto(GStrv) values = ur_values_parse(cases[i].typed, parameter, &error);
        g_autofree char *joined = values ? g_strjoinv("|", values) : NULL;
        g_assert_cmpstr(joined, ==, cases[i].expected);
        g_assert_true(!values == !!error);
    }
}

static double evaluated_mean(const char *beta, const char *absorption)
{
    g_auto(UrTestRun) run =
        ur_test_cli("evaluate", "s.unroom", "--json", "--set", beta, "--set", absorption, NULL);
    g_autoptr(JsonNode) root = json_from_string(run.out, NULL);
    JsonObject *mean = json_object_get_object_member(json_node_get_object(root), "mean");
    return json_object_get_double_member(mean, "matched_dr_db");
}

/* The sweep computes these in another order than it lists them. */
static void test_sweep_matches_evaluate(void)
{
    ur_test_write("s.unroom", SCENE);
    assert_run(0, "", "sweep", "s.unroom", "--vary", "inversion.beta=0.01:1:3:log", "--vary",
               "Room.Absorption=0.1,0.3", "--mean", "-o", "scores.csv");
    g_autofree char *csv = read_text("scores.csv");
    g_auto(GStrv) lines = g_strsplit(g_strchomp(csv), "\n", -1);
    g_assert_cmpuint(g_strv_length(lines), ==, 7);
    g_assert_true(
        g_str_has_prefix(lines[0], "inversion.beta,room.absorption,against,matched_dr_db,"));
    static const char *const betas[] = {"0.01", "0.1", "1"}, *const absorptions[] = {"0.1", "0.3"};
    for (size_t row = 0; row < 6; row++) {
        g_auto(GStrv) fields = g_strsplit(lines[row + 1], ",", -1);
        g_assert_cmpstr(fields[0], ==, betas[row / 2]);
        g_assert_cmpstr(fields[1], ==, absorptions[row % 2]);
        g_assert_cmpstr(fields[2], ==, "synthetic");
        g_autofree char *beta = g_strconcat("inversion.beta=", fields[0], NULL);
        g_autofree char *absorption = g_strconcat("room.absorption=", fields[1], NULL);
        g_assert_cmpfloat_with_epsilon(g_ascii_strtod(fields[3], NULL),
                                       evaluated_mean(beta, absorption), 1e-4);
    }
}

static void test_sweep_rows(void)
{
    ur_test_write("s.unroom", SCENE);
    g_auto(UrTestRun) run =
        ur_test_cli("sweep", "s.unroom", "--vary", "inversion.mode=scalar,matrix", "--vary",
                    "microphone 2.position=-1 0 0.5;", "--vary", "unroom.title==1+1;", NULL);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(run.out), "\n", -1);
    g_assert_cmpuint(g_strv_length(lines), ==, 1 + 4 + 2);
    ur_assert_contains(lines[0],
                       ",microphone 2.position.z,unroom.title,against,speaker,microphone,");
    g_assert_true(g_str_has_prefix(lines[3], "scalar,-1,0,0.5,'=1+1,synthetic,2,1,"));
    g_assert_true(g_str_has_prefix(lines[6], "matrix,-1,0,0.5,'=1+1,synthetic,,2,"));
}

static void test_sweep_refusals(void)
{
    ur_test_write("s.unroom", SCENE);
    ur_test_write("old.csv", "old");
    assert_run(2, "--vary", "sweep", "s.unroom");
    assert_run(1, "section.key=values", "sweep", "s.unroom", "--vary", "beta=0.1,0.2");
    assert_run(1, "beta", "sweep", "s.unroom", "--vary", "inversion.bata=1,2");
    assert_run(1, "twice", "sweep", "s.unroom", "--vary", "inversion.beta=1", "--vary",
               "inversion.beta=2");
    assert_run(1, "100000", "sweep", "s.unroom", "--vary", "inversion.beta=1:2:1000", "--vary",
               "inversion.tau=1:2:1000");
    assert_run(1, "room.size=1 2.5 2: [speaker 1]", "sweep", "s.unroom", "--vary",
               "room.size=3 2.5 2; 1 2.5 2", "-o", "old.csv");
    g_autofree char *old = read_text("old.csv");
    g_assert_cmpstr(old, ==, "old");
}

static void test_grid_matches_single_scenes(void)
{
    ur_test_write("s.unroom", SCENE);
    static const char *const commands[] = {"simulate", "invert"};
    for (int filters = 0; filters < 2; filters++) {
        assert_run(0, "written: 6.", "grid", "s.unroom", "--x", "-1:0:3", "--y", "0.5,0.75", "-o",
                   "a/grid", "--restart", filters ? "--filters" : "--restart");
        assert_run(0, "", commands[filters], "s.unroom", "--set",
                   "microphone 1.position=0 0.625 0.25", "--set",
                   "microphone 2.position=0 0.375 0.25", "-o", "one.wav");
        assert_same_audio("a/grid/x3-y1-z1.wav", "one.wav");
    }
    g_autofree char *index = read_text("a/grid/index.csv");
    g_assert_true(g_str_has_prefix(index,
                                   "file,x_m,y_m,z_m\nx1-y1-z1.wav,-1,0.5,0.25\n"
                                   "x1-y2-z1.wav,-1,0.75,0.25\nx2-y1-z1.wav,-0.5,0.5,0.25\n"));
}

static void cancel_midway(double fraction, const char *stage, void *cancellable)
{
    if (fraction >= 0.25)
        g_cancellable_cancel(cancellable);
}

static void test_grid_resumes(void)
{
    g_autoptr(UrScene) scene = ur_scene_load(ur_test_write("s.unroom", SCENE), NULL, NULL);
    g_autoptr(UrMesh) mesh =
        ur_mesh_new(scene, false, (const char *[UR_MESH_AXES]){"-1:0:12"}, NULL);
    const UrGrid grid = {mesh, ur_test_path("grid")};
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    UrGridCounts first, second;
    ur_parallel_set_threads(2);
    g_assert_false(ur_grid_write(&grid, &(UrProgress){cancellable, cancel_midway, cancellable},
                                 &first, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_true(first.written >= 3 && first.written < 12);
    g_assert_false(g_file_test(ur_test_path("grid/index.csv"), G_FILE_TEST_EXISTS));

    g_assert_true(ur_grid_write(&grid, NULL, &second, NULL));
    g_assert_cmpuint(second.kept, ==, first.written);
    g_assert_cmpuint(second.written, ==, 12 - first.written);

    /* A file cut short is made again, and β is nothing to a response. */
    g_assert_cmpint(truncate(ur_test_path("grid/x05-y1-z1.wav"), 5000), ==, 0);
    assert_run(0, "written: 1. Kept from an earlier run: 11.", "grid", "s.unroom", "-x", "-1:0:12",
               "-o", "grid", "--set", "inversion.beta=3");
}

static void test_grid_notices_changes(void)
{
    ur_test_write("s.unroom", SCENE);
    assert_run(0, "written: 3.", "grid", "s.unroom", "-x", "-1:0:3", "--filters", "-o", "grid");
    static const char *const changes[] = {
        "room.absorption=0.21",  "walls.z-=carpet",          "air.temperature=20",
        "simulation.highpass=0", "speaker 2.position=1 0 0", "microphone 1.position=-0.5 0.2 0.25",
        "inversion.beta=3",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        assert_run(1, "--restart", "grid", "s.unroom", "-x", "-1:0:3", "--filters", "-o", "grid",
                   "--set", changes[i]);
    assert_run(1, "--restart", "grid", "s.unroom", "-x", "-1:0.1:3", "--filters", "-o", "grid");
    assert_run(1, "--restart", "grid", "s.unroom", "-x", "-1:0:3", "-o", "grid");

    ur_test_write("grid/notes.txt", "mine");
    assert_run(0, "written: 2.", "grid", "s.unroom", "-x", "-1:0:2", "-o", "grid", "--restart");
    g_assert_false(g_file_test(ur_test_path("grid/x3-y1-z1.wav"), G_FILE_TEST_EXISTS));
    g_assert_true(g_file_test(ur_test_path("grid/notes.txt"), G_FILE_TEST_EXISTS));
}

#define SOURCE "[source]\nfilter-frequencies = 100 3000\nfilter-gain = 0 0\nfilter-phase = 0 -200\n"
#define ROBUST_GRID "-x", "-1:0:3", "--filters", "--set", "inversion.method=robust", "-o", "grid"

/* Versions before the source was recorded wrote such a file. */
static void forget_source(void)
{
    g_autofree char *text = read_text("grid/grid.json");
    g_autoptr(JsonNode) record = json_from_string(text, NULL);
    JsonObject *scene = json_object_get_object_member(json_node_get_object(record), "scene");
    g_assert_true(json_object_has_member(scene, "source"));
    json_object_remove_member(scene, "source");
    g_autofree char *older = json_to_string(record, TRUE);
    ur_test_write("grid/grid.json", older);
}

static void test_grid_notices_the_source(void)
{
    g_autofree char *with_source = g_strconcat(SCENE, SOURCE, NULL);
    ur_test_write("plain.unroom", SCENE);
    ur_test_write("source.unroom", with_source);
    static const char *const scenes[] = {"plain.unroom", "source.unroom"};
    for (int i = 0; i < 2; i++) {
        assert_run(0, "written: 3.", "grid", scenes[i], ROBUST_GRID, "--restart");
        g_assert_no_errno(g_unlink(ur_test_path("grid/x3-y1-z1.wav")));
        assert_run(1, "--restart", "grid", scenes[1 - i], ROBUST_GRID);
        forget_source();
        assert_run(1, "--restart", "grid", scenes[1 - i], ROBUST_GRID);
        assert_run(0, "written: 1.", "grid", scenes[i], ROBUST_GRID);
        assert_run(0, "written: 0.", "grid", scenes[i], ROBUST_GRID, "--set", "speaker 1.name=Left",
                   "--set", "stand-in.seed=7", "--set", "guessed.size=3 2.5 2");
    }
}

/* It would take 67 TB. */
static void test_grid_too_large_changes_nothing(void)
{
    ur_test_write("s.unroom", SCENE);
    assert_run(0, "written: 1.", "grid", "s.unroom", "-x", "0", "-o", "grid");
    static const char *const folders[] = {"grid", "new/grid"};
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++)
        assert_run(1, "the grid needs", "grid", "s.unroom", "-x", "-1:0:1000", "-y", "0:1:1000",
                   "--set", "simulation.length=4194304", "--restart", "-o", folders[i]);
    g_assert_false(g_file_test(ur_test_path("new"), G_FILE_TEST_EXISTS));
    assert_run(0, "written: 0.", "grid", "s.unroom", "-x", "0", "-o", "grid");
}

static size_t count_lines(const char *name)
{
    g_autofree char *text = NULL;
    size_t lines = 0;
    g_file_get_contents(ur_test_path(name), &text, NULL, NULL);
    for (const char *at = text; at && *at; at++)
        lines += *at == '\n';
    return lines;
}

static void test_sweep_keeps_rows_when_signalled(void)
{
    const char *scene = ur_test_write("s.unroom", SCENE), *output = ur_test_write("a.csv", "old");
    static const struct {
        int signal;
        const char *kept;
    } cases[] = {
        {SIGINT, "a.partial.csv"}, {SIGTERM, "a.partial-2.csv"}, {SIGKILL, "a.partial-3.csv"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GSubprocess) sweep = g_subprocess_new(
            G_SUBPROCESS_FLAGS_STDERR_PIPE, NULL, g_getenv("UNROOM_CLI"), "sweep", scene, "--vary",
            "room.absorption=0.1:0.5:10000", "--mean", "-o", output, NULL);
        while (count_lines(cases[i].kept) < 3) {
            g_autofree char *running = g_strdup(g_subprocess_get_identifier(sweep));
            g_assert_nonnull(running);
            g_usleep(1000);
        }
        g_subprocess_send_signal(sweep, cases[i].signal);
        g_autofree char *said = NULL;
        g_assert_true(g_subprocess_communicate_utf8(sweep, NULL, NULL, NULL, &said, NULL));
        g_assert_false(g_subprocess_get_successful(sweep));
        if (cases[i].signal != SIGKILL)
            ur_assert_contains(said, cases[i].kept);
        g_autofree char *rows = read_text(cases[i].kept), *old = read_text("a.csv");
        g_assert_true(g_str_has_prefix(rows, "room.absorption,against,"));
        ur_assert_contains(rows, "\n0.1,synthetic,");
        g_assert_cmpstr(old, ==, "old");
    }
}

/* The measurement is no audio file, which only scoring finds out. */
static void test_sweep_keeps_rows_when_it_fails(void)
{
    ur_test_write("s.unroom", SCENE);
    assert_run(0, "", "sweep", "s.unroom", "--vary", "evaluation.against=model", "-o", "a.csv");
    g_assert_false(g_file_test(ur_test_path("a.partial.csv"), G_FILE_TEST_EXISTS));
    g_autofree char *whole = read_text("a.csv");
    g_autofree char *broken =
        g_strconcat(SCENE, "[measurement a]\nspeaker = 1\nmicrophone = 1\nfile = s.unroom\n", NULL);
    ur_test_write("t.unroom", broken);
    assert_run(1, "1 of 2", "sweep", "t.unroom", "--vary", "evaluation.against=model,measured",
               "-o", "a.csv");
    g_autofree char *kept = read_text("a.partial.csv");
    g_assert_cmpstr(kept, ==, whole);
    g_auto(UrTestRun) piped =
        ur_test_cli("sweep", "t.unroom", "--vary", "evaluation.against=model,measured", NULL);
    g_assert_cmpint(piped.status, ==, 1);
    g_assert_cmpstr(piped.out, ==, whole);
}

static void test_grid_refusals(void)
{
    ur_test_write("s.unroom", SCENE);
    assert_run(2, "--x", "grid", "s.unroom", "-o", "grid");
    assert_run(1, "y: 1.2 m puts a microphone outside the room; the listener can go from -1.125 to",
               "grid", "s.unroom", "-y", "0,1.2", "-o", "grid");
    assert_run(1, "1000000", "grid", "s.unroom", "-x", "0:1:5000", "-y", "0:1:5000", "-o", "grid");
    g_assert_false(g_file_test(ur_test_path("grid"), G_FILE_TEST_EXISTS));

    /* Only a filter must be longer than the delay. */
    assert_run(0, "written: 1.", "grid", "s.unroom", "-x", "0", "--set", "inversion.delay=2", "-o",
               "responses");
    assert_run(1, "delay", "grid", "s.unroom", "-x", "0", "--set", "inversion.delay=2", "--filters",
               "-o", "filters");

    ur_test_write("index.csv", "mine");
    assert_run(1, "index.csv", "grid", "s.unroom", "-x", "0", "-o", ".", "--restart");
    g_autofree char *mine = read_text("index.csv");
    g_assert_cmpstr(mine, ==, "mine");

    g_auto(UrTestRun) run =
        ur_test_cli("grid", "s.unroom", "-x", "0,1", "-y", "0.375", "-z", "0", "-o", "grid", NULL);
    g_assert_cmpint(run.status, ==, 0);
    ur_assert_contains(run.err, "1 point is left out");
    g_autofree char *index = read_text("grid/index.csv");
    g_assert_cmpstr(index, ==, "file,x_m,y_m,z_m\nx1-y1-z1.wav,0,0.375,0\n");
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/batch/values", test_values);
    g_test_add_func("/batch/sweep/matches-evaluate", test_sweep_matches_evaluate);
    g_test_add_func("/batch/sweep/rows", test_sweep_rows);
    g_test_add_func("/batch/sweep/refusals", test_sweep_refusals);
    g_test_add_func("/batch/grid/matches-single-scenes", test_grid_matches_single_scenes);
    g_test_add_func("/batch/grid/resumes", test_grid_resumes);
    g_test_add_func("/batch/grid/notices-changes", test_grid_notices_changes);
    g_test_add_func("/batch/grid/refusals", test_grid_refusals);
    g_test_add_func("/batch/grid/notices-the-source", test_grid_notices_the_source);
    g_test_add_func("/batch/grid/too-large", test_grid_too_large_changes_nothing);
    g_test_add_func("/batch/sweep/signalled", test_sweep_keeps_rows_when_signalled);
    g_test_add_func("/batch/sweep/fails-half-way", test_sweep_keeps_rows_when_it_fails);
    return g_test_run();
}
