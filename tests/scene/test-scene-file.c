#include <string.h>

#include "io/scene-file.h"
#include "room/sabine.h"
#include "scene/derived.h"
#include "scene/section.h"
#include "support/support.h"

#define POINTS "[speaker 1]\nposition = 1 1 1\n[microphone 1]\nposition = 2 1.5 1.25\n"
#define ROOM "[room]\nsize = 5 4 3.5\norigin = corner\n"

static UrScene *parse(const char *text)
{
    g_autoptr(GError) error = NULL;
    UrScene *scene = ur_scene_parse(text, "a.unroom", "/project", NULL, &error);
    g_assert_no_error(error);
    return scene;
}

static void test_defaults(void)
{
    g_autoptr(UrScene) scene = parse(ROOM POINTS);
    g_assert_cmpint(scene->simulation.rate, ==, 44100);
    g_assert_cmpfloat(scene->design.delay, ==, 0.5);
    g_assert_cmpfloat_with_epsilon(ur_scene_speed(scene), 346.58, 0.05);
    g_assert_cmpfloat(ur_scene_centred(scene, UR_MICROPHONE, 0).x, ==, -0.5);
    g_assert_false(scene->room.air_absorbs);
    g_autoptr(UrScene) brief = parse(ROOM POINTS "[simulation]\nrate = 8000\nlength = 800\n");
    g_assert_cmpfloat(brief->design.delay, ==, 0.05);
}

static void test_as_people_type(void)
{
    static const char *const rooms[] = {
        "\ufeff[room]\r\nsize = 5 4 3.5\r\norigin = corner\r\n",
        "  [ Room ]  # the lab\n\tSIZE\t=\t5\t4\t3.5\nOrigin=CORNER ; low corner\n",
        "[room]\nsize = 5, 4, 3.5 # metres\norigin = \"corner\"\n",
        "[room]\nsize = 5,4,3.5\norigin = corner // low\n",
        "[room]\nsize = 5,0 4 3,5\norigin = corner\n",
        "[room]\nsize = 5, 4,0, 3,5\norigin = corner\n",
        "[room]\nsize = 5; 4; 3,5;\norigin = corner\n",
        "[room]\nsize = (5., 4e0, +3.5)\n[room]\norigin = corner\n",
        "; a note\n[room]\nsize = 500 × 400 × 350 cm\norigin = corner\n",
    };
    g_autoptr(UrScene) clean = parse(ROOM POINTS);
    for (int german = 0; german < 2 && ur_test_use_german(german); german++) {
        for (size_t i = 0; i < G_N_ELEMENTS(rooms); i++) {
            g_autofree char *text = g_strconcat(
                rooms[i], "[Mic1]\nposition = 2 1,5 1,25\n[Loudspeaker 1]\nposition = 1,1,1", NULL);
            g_autoptr(UrScene) scene = parse(text);
            g_assert_true(ur_scene_equal(scene, clean));
            g_clear_pointer(&scene->source_text, g_free);
            g_autofree char *saved = ur_scene_to_text(scene, NULL);
            ur_assert_contains(saved, "position = 2 1.5 1.25\n");
        }
    }
    ur_test_use_german(false);
}

static void test_refusals_name_the_cause(void)
{
    static const char *const cases[][3] = {
        {"[room]\nsize = 4 7 2.8\nt60 = 0.1\n" POINTS, "line 3: [room] t60", "0.107 s"},
        {"[room]\nsize = 4 7 2.8\nt60 = 0.1\n" POINTS, "[room] t60", "1.073"},
        {ROOM "t60 = 300\n" POINTS, "[room] t60", "seconds: for 300 ms, write 0.3"},
        {ROOM POINTS "[inversion]\ndelay = 300\n", "line 9: [inversion] delay", "seconds"},
        {ROOM POINTS "[inversion]\ndelay = 5\n", "line 9: [inversion] delay", "seconds"},
        {ROOM POINTS "[microphone 2]\nposition = 5.5 2 1\n", "[microphone 2]", "x = 5.5"},
        {"[room]\nsize = 5 4 1.2\norigin = corner\n" POINTS, "[microphone 1]", "z = 1.25"},
        {ROOM POINTS "[microphone 2]\nposition = 1 1 1\n", "[microphone 2]", "loudspeaker 1"},
        {ROOM POINTS "[speaker 3]\nposition = 1 2 1\n", "[speaker 2] position", "missing"},
        {ROOM POINTS "[speaker 999]\n", "line 8: [speaker 999]", "from 1 to 128"},
        {ROOM "[speaker 1]\nposition = 1 1 1\n", "[microphone 1]", "at least one"},
        {POINTS, "[room] size", "missing"},
        {ROOM "absorbtion = 0.1\n" POINTS, "line 4: [room] absorbtion", "“absorption”"},
        {ROOM "beta = 0.1\n" POINTS, "[room] beta", "[inversion]"},
        {ROOM "[inverson]\n" POINTS, "line 4: [inverson]", "[inversion]"},
        {ROOM "size = 1 2 3\n" POINTS, "line 4: [room] size", "line 2"},
        {ROOM "absorption = 0.1 0.2\n" POINTS, "[room] absorption", "six"},
        {ROOM "absorption 0.1\n" POINTS, "line 4", "key = value"},
        {"[room]\nsize = 1,5 2\n" POINTS, "line 2: [room] size", "3 numbers"},
        {"size = 1 2 3\n", "line 1", "[room]"},
        {ROOM POINTS "[walls]\nz- = cheese\n", "[walls] z-", "concrete"},
        {ROOM POINTS "[simulation]\nlength = 65,000\n", "[simulation] length", "ambiguous"},
        {ROOM POINTS "[simulation]\nlength = 4000000000\n", "[simulation] length", "8388608"},
        {ROOM POINTS "[simulation]\nrate = 8000\nhighpass = 4000\n", "highpass", "half"},
        {ROOM POINTS "[inversion]\nbeta = nan\n", "[inversion] beta", "not a number"},
        {ROOM POINTS "[inversion]\nmode = both\n", "[inversion] mode", "scalar, matrix"},
        {ROOM POINTS "[evaluation]\nband = 400 100\n", "[evaluation] band", "below"},
        {ROOM POINTS "[evaluation]\nagainst = measured\n", "against", "no measurements"},
        {"[unroom]\nformat = 2\n[future]\n", "[unroom] format", "newer"},
        {ROOM POINTS "[measurement a]\nspeaker = 2\nmicrophone = 1\nfile = a.wav\n",
         "line 9: [measurement a] speaker", "no loudspeaker 2"},
        {ROOM POINTS "[measurement a]\nspeaker = 1\nmicrophone = 1\n", "[measurement a] file",
         "name a file"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(ur_scene_parse(cases[i][0], "a.unroom", NULL, NULL, &error));
        g_assert_true(g_str_has_prefix(error->message, "a.unroom: "));
        ur_assert_contains(error->message, cases[i][1]);
        ur_assert_contains(error->message, cases[i][2]);
    }
}

static void test_total_size_is_limited(void)
{
    g_autoptr(UrScene) scene = ur_scene_new_paper();
    scene->simulation.length = UR_MAX_LENGTH;
    g_assert_true(ur_scene_validate(scene, NULL, NULL));
    for (int i = 0; i < 7; i++)
        ur_scene_add_point(scene, UR_SPEAKER, (UrVector){{0.1 * i, 0, 0}}, NULL);
    g_autoptr(GError) error = NULL;
    g_autofree char *culprit = NULL;
    g_assert_false(ur_scene_validate(scene, &culprit, &error));
    g_assert_error(error, UR_ERROR, UR_ERROR_LIMIT);
    g_assert_cmpstr(culprit, ==, "simulation.length");
}

static void test_overrides_leave_the_stand_in(void)
{
    const char *const overrides[] = {"room.absorption=0.3", "Speaker 2.position=3 3 3", NULL};
    g_autoptr(UrScene) scene =
        ur_scene_parse(ROOM "absorption = 0.1\n" POINTS, "a", NULL, overrides, NULL);
    g_assert_cmpuint(scene->points.speaker_count, ==, 2);
    g_autofree char *text = ur_scene_to_text(scene, NULL);
    g_autoptr(UrScene) again = parse(text);
    g_assert_cmpfloat(again->room.walls.absorption[5], ==, 0.3);
    g_assert_cmpfloat(again->stand_in.walls.absorption[5], ==, 0.1);
}

static void test_mean_absorption_keeps_the_pattern(void)
{
    g_autoptr(UrScene) scene =
        parse(ROOM "absorption = 0.1 0.1 0.1 0.1 0.19 0.5\nt60 = 0.4\n" POINTS);
    const double *a = scene->room.walls.absorption;
    g_assert_cmpfloat_with_epsilon(ur_sabine_t60(scene->room.size, ur_scene_mean_absorption(scene)),
                                   0.4, 1e-9);
    g_assert_cmpfloat_with_epsilon(1 - a[4], pow(1 - a[0], 2), 1e-9);
    g_assert_true(ur_scene_assign(scene, "room.absorption=0 0 0 0 1 0.5", NULL));
    static const double means[] = {0.9, 0.01, 0.5, 1, 0};
    for (size_t i = 0; i < G_N_ELEMENTS(means); i++) {
        ur_scene_set_mean_absorption(scene, means[i]);
        g_assert_cmpfloat_with_epsilon(ur_scene_mean_absorption(scene), means[i], 1e-9);
        g_assert_true(ur_scene_validate(scene, NULL, NULL));
    }
}

static void test_saving_keeps_comments(void)
{
    g_autoptr(UrScene) scene = parse("# My lab\n[unroom]\nformat = 1\n\n"
                                     "[Room] # taped twice\nSize = 5,0 4 3,5\norigin = corner\n"
                                     "t60 = 0.5 ; by ear\n\n"
                                     "# on the desk\n[speaker 1]\nposition = 1 1 1  # left\n\n"
                                     "[speaker 2]\nposition = 1 2 1 # right\n\n"
                                     "[microphone 1]\nposition = 2 1.5 1.25\n");
    g_autofree char *same = ur_scene_to_text(scene, "/project");
    g_assert_cmpstr(same, ==, scene->source_text);

    ur_scene_remove_point(scene, UR_SPEAKER, 1);
    scene->points.speakers[0].position.x = 1.5;
    scene->room.air.humidity = 50;
    scene->design.beta = 2;
    ur_scene_set_mean_absorption(scene, 0.25);
    scene->stand_in.walls = scene->room.walls;
    g_autofree char *changed = ur_scene_to_text(scene, "/project");
    g_assert_cmpstr(changed, ==,
                    "# My lab\n[unroom]\nformat = 1\n\n"
                    "[Room] # taped twice\nSize = 5,0 4 3,5\norigin = corner\nabsorption = 0.25\n"
                    "# t60 = 0.5 ; by ear\n\n[air]\nhumidity = 50\n\n"
                    "# on the desk\n[speaker 1]\nposition = 1.5 1 1  # left\n\n# right\n"
                    "[microphone 1]\nposition = 2 1.5 1.25\n\n[inversion]\nbeta = 2\n");
}

static void test_paths_follow_the_file(void)
{
    g_autoptr(UrScene) scene =
        parse(ROOM POINTS "[measurement Büro]\nspeaker = 1\nmicrophone = 1\n"
                          "file = shots/take #2.wav; \"é a.wav\";/x/a\\;b.wav; # three\n");
    const char *const expected[] = {"/project/shots/take #2.wav", "/project/é a.wav", "/x/a;b.wav",
                                    NULL};
    g_assert_cmpstrv(scene->recordings.measurements[0].files, expected);
    g_autofree char *moved = ur_scene_to_text(scene, "/project/fits");
    ur_assert_contains(moved, "file = ../shots/take \\#2.wav; ../é a.wav; /x/a\\;b.wav # three\n");
}

static void test_windows_paths(void)
{
    g_mkdir_with_parents(ur_test_path("shots"), 0700);
    const char *recording = ur_test_write("shots/take.wav", "");
    g_autoptr(UrScene) scene = ur_scene_load(
        ur_test_write("a.unroom", ROOM POINTS
                      "[measurement a]\nspeaker = 1\nmicrophone = 1\nfile = shots\\take.wav\n"),
        NULL, NULL);
    g_assert_cmpstr(scene->recordings.measurements[0].files[0], ==, recording);
    g_assert_false(ur_scene_save(scene, recording, NULL));
}

static char *random_text(GRand *random)
{
    static const char *const pieces[] = {"a",  " ",  "#",      " # ", ";",     "\\",
                                         "\"", "'",  "=",      "[",   "]",     "é",
                                         "\n", "\t", "\u00a0", "\\n", ".wav ", "日本"};
    GString *text = g_string_new(NULL);
    for (int n = g_rand_int_range(random, 1, 8); n > 0; n--)
        g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    return g_string_free(text, FALSE);
}

static void set_path(char ***paths, const char *name)
{
    g_strfreev(*paths);
    *paths = g_new0(char *, 2);
    **paths = g_strconcat("/project/", name, NULL);
}

static void randomise(const UrParameter *parameter, void *owner, GRand *random)
{
    void *address = ur_parameter_address(parameter, owner);
    g_autofree char *text = random_text(random);
    size_t count = 0, choices = 0;
    while (parameter->choices && parameter->choices[choices].word)
        choices++;
    if (parameter->kind == UR_VALUE_NUMBERS)
        ((UrNumbers *)address)->count = (size_t)g_rand_int_range(random, 0, 5);
    double *values = ur_parameter_numbers(parameter, owner, &count);
    const double low = MAX(parameter->min, -1), high = MIN(parameter->max, low + 2);
    for (size_t n = 0; n < count; n++)
        values[n] = g_rand_double_range(random, low, high);
    if (parameter->kind == UR_VALUE_INTEGER)
        *(int *)address = (int)g_rand_double_range(random, low, MIN(parameter->max, low + 9000));
    else if (parameter->kind == UR_VALUE_BOOLEAN)
        *(bool *)address = g_rand_boolean(random);
    else if (parameter->kind == UR_VALUE_PATHS)
        set_path(address, text);
    else if (choices > 0)
        *(int *)address = g_rand_int_range(
            random, 0, parameter->kind == UR_VALUE_FLAGS ? 1 << choices : (int)choices);
    else if (parameter->kind == UR_VALUE_TEXT && !*(char **)address)
        *(char **)address = g_steal_pointer(&text);
}

typedef struct {
    UrScene *scene;
    GRand *random;
} Shuffle;

/* Changes about a third of the values, each only if the scene stays valid. */
static bool shuffle_section(const UrSectionName *section, const void *owner, void *data)
{
    const Shuffle *shuffle = data;
    for (size_t i = 0; i < ur_parameter_count(); i++) {
        const UrParameter *parameter = ur_parameter_at(i);
        if (!g_str_equal(parameter->section, section->group) ||
            g_rand_int_range(shuffle->random, 0, 3) > 0)
            continue;
        g_autofree char *before = ur_parameter_format(parameter, owner, NULL);
        randomise(parameter, (void *)owner, shuffle->random);
        if (!ur_scene_validate(shuffle->scene, NULL, NULL))
            g_assert_true(ur_parameter_parse(parameter, (void *)owner, before, NULL, NULL));
    }
    return true;
}

static void test_random_scenes_survive_saving(void)
{
    for (guint32 seed = 1; seed <= 30; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(UrScene) scene = parse(
            ROOM POINTS "[measurement a]\nspeaker = 1 # x\nmicrophone = 1\nfile = a.wav #y\n");
        for (int generation = 0; generation < 3; generation++) {
            ur_scene_visit_sections(scene, shuffle_section, &(Shuffle){scene, random});
            g_autofree char *text = ur_scene_to_text(scene, "/project");
            g_autoptr(UrScene) saved = g_steal_pointer(&scene);
            scene = parse(text);
            g_assert_true(ur_scene_equal(scene, saved));
        }
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/scene/defaults", test_defaults);
    g_test_add_func("/scene/as-people-type", test_as_people_type);
    g_test_add_func("/scene/refusals", test_refusals_name_the_cause);
    g_test_add_func("/scene/total-size", test_total_size_is_limited);
    g_test_add_func("/scene/overrides", test_overrides_leave_the_stand_in);
    g_test_add_func("/scene/mean-absorption", test_mean_absorption_keeps_the_pattern);
    g_test_add_func("/scene/comments", test_saving_keeps_comments);
    g_test_add_func("/scene/paths", test_paths_follow_the_file);
    g_test_add_func("/scene/windows-paths", test_windows_paths);
    g_test_add_func("/scene/round-trip", test_random_scenes_survive_saving);
    return g_test_run();
}
