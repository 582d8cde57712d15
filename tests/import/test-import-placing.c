/* Positions without a table: typed, from a pattern, by label, and from the arrival times. */
#include "import/build.h"
#include "import/multilateration.h"
#include "import/placing.h"
#include "import/scan.h"
#include "io/scene-file.h"
#include "scene/guesses.h"
#include "support/recording.h"
#include "support/settings.h"

static UrImportPlan *scan(const char *folder)
{
    return ur_import_scan((const char *[]){ur_test_path(folder), NULL}, NULL, NULL);
}

static void assert_at(const UrPoint *point, UrVector expected, double tolerance)
{
    ur_assert_near(ur_distance(point->position, expected), 0, tolerance);
}

static void save_labelled(void)
{
    static const char *const names[] = {"FL-left",  "FL-right", "FR-left",
                                        "FR-right", "BL-left",  "BL-right"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *name = g_strdup_printf("labelled/%s.wav", names[i]);
        ur_test_save_response(name, 8000, 0.02 + 0.001 * (double)i, 0.3 + 0.01 * (double)i, i);
    }
}

static void test_placeholders_follow_labels(void)
{
    save_labelled();
    g_autoptr(UrImportPlan) plan = scan("labelled");
    g_autoptr(UrImported) imported = ur_import_build(plan, NULL, NULL, NULL);
    const UrPoint *speakers = imported->scene->points.speakers;
    const UrPoint *ears = imported->scene->points.microphones;
    g_assert_cmpstr(speakers[1].name, ==, "FR");
    g_assert_cmpstr(speakers[2].name, ==, "BL");
    ur_assert_near(ears[1].position.y - ears[0].position.y, 0.18, 1e-9);
    g_assert_true(speakers[0].position.x < ears[0].position.x &&
                  speakers[2].position.x > ears[0].position.x);
    g_assert_true(speakers[2].position.y < ears[0].position.y &&
                  speakers[1].position.y > ears[1].position.y);
    g_assert_false(imported->scene->guessed.pairs || imported->can_locate);
}

static void test_typed_positions(void)
{
    static const char *const texts[] = {"1.2 3 1.524", "1,2; 3; 1,524", "1.2,3,1.524",
                                        "120 300 152.4 cm", "1.2 m 3 m 5' 0\""};
    const UrVector typed = {{1.2, 3, 1.524}};
    UrVector position;
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_assert_true(ur_import_parse_position(texts[i], &position, NULL));
        ur_assert_near(ur_distance(position, typed), 0, 1e-9);
    }
    g_assert_false(ur_import_parse_position("1.2 3", &position, NULL));

    save_labelled();
    g_autoptr(UrImportPlan) plan = scan("labelled");
    ur_import_set_position(plan, UR_SPEAKER, 1, typed);
    g_autoptr(UrImported) inside = ur_import_build(plan, NULL, NULL, NULL);
    assert_at(&inside->scene->points.speakers[1], typed, 0);
    g_assert_cmpuint(ur_scene_count_placeholders(inside->scene, UR_SPEAKER), ==, 2);
    g_assert_cmpfloat(inside->scene->room.size.x, ==, 5);

    ur_import_set_position(plan, UR_MICROPHONE, 0, (UrVector){{7, 2, 1}});
    ur_import_set_position(plan, UR_SPEAKER, 1, (UrVector){{NAN, NAN, NAN}});
    g_autoptr(UrImported) outside = ur_import_build(plan, NULL, NULL, NULL);
    g_assert_cmpfloat(outside->scene->room.size.x, >, 7);
    g_assert_cmpuint(ur_scene_count_placeholders(outside->scene, UR_SPEAKER), ==, 3);
}

static void test_patterns(void)
{
    static const struct {
        UrPattern pattern;
        size_t index, count;
        UrVector offset;
    } cases[] = {
        {UR_PATTERN_CROSS, 0, 7, {{0, 0, 0}}},    {UR_PATTERN_CROSS, 3, 7, {{1, 0, 0}}},
        {UR_PATTERN_CROSS, 5, 6, {{0, 0, -1}}},   {UR_PATTERN_CROSS, 7, 9, {{0, 2, 0}}},
        {UR_PATTERN_LINE, 3, 4, {{0, -1.5, 0}}},  {UR_PATTERN_SOFA, 0, 2, {{0, 0.5, 0}}},
        {UR_PATTERN_SOFA, 5, 6, {{0.25, -1, 0}}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        ur_assert_near(
            ur_distance(ur_pattern_offset(cases[i].pattern, 1, cases[i].index, cases[i].count),
                        cases[i].offset),
            0, 1e-12);

    /* Facing +y, left is towards low x. */
    save_labelled();
    g_autoptr(UrImportPlan) plan = scan("labelled");
    ur_import_set_position(plan, UR_SPEAKER, 0, (UrVector){{1.5, 3.5, 1}});
    ur_import_set_position(plan, UR_SPEAKER, 1, (UrVector){{3.5, 3.5, 1}});
    ur_import_place_pattern(plan, UR_PATTERN_CROSS, (UrVector){{2.4, 1, 1.2}}, NAN);
    g_autoptr(UrImported) imported = ur_import_build(plan, NULL, NULL, NULL);
    assert_at(&imported->scene->points.microphones[0], (UrVector){{2.3, 1, 1.2}}, 1e-9);
    assert_at(&imported->scene->points.microphones[1], (UrVector){{2.5, 1, 1.2}}, 1e-9);

    /* Facing -x, it is towards low y. */
    ur_import_set_position(plan, UR_SPEAKER, 0, (UrVector){{0.5, 0.4, 1}});
    ur_import_set_position(plan, UR_SPEAKER, 1, (UrVector){{0.5, 1.8, 1}});
    ur_import_place_pattern(plan, UR_PATTERN_CROSS, (UrVector){{2.4, 1, 1.2}}, NAN);
    g_autoptr(UrImported) turned = ur_import_build(plan, NULL, NULL, NULL);
    assert_at(&turned->scene->points.microphones[0], (UrVector){{2.4, 0.9, 1.2}}, 1e-9);
}

static void test_pattern_option(void)
{
    save_labelled();
    g_auto(UrTestRun) run = ur_test_cli("import", "labelled", "--pattern", "line 3 2 1.2",
                                        "--spacing", "0,3", "-o", "a.unroom", NULL);
    g_autoptr(UrScene) scene = ur_scene_load(ur_test_path("a.unroom"), NULL, NULL);
    assert_at(&scene->points.microphones[1], (UrVector){{3, 2.15, 1.2}}, 1e-9);
    g_auto(UrTestRun) wrong =
        ur_test_cli("import", "labelled", "--pattern", "ring 3 2 1.2", "-o", "a.unroom", NULL);
    g_assert_true(run.status == 0 && wrong.status == 2);
    ur_assert_contains(wrong.err, "cross, line or sofa");
}

static const UrVector seats[] = {{{3.4, 2, 1.2}}, {{3.3, 1.4, 1.1}}, {{3.5, 2.6, 1.35}}};

/* The second loudspeaker's recordings are `late` by that many seconds. */
static UrImported *locate(const char *folder, const UrVector *speakers, size_t count, double late)
{
    g_autoptr(GString) table = g_string_new("room 5 4 3\n");
    for (size_t s = 0; s < count; s++) {
        g_string_append_printf(table, "speaker %zu %g %g %g\n", s + 1, speakers[s].x, speakers[s].y,
                               speakers[s].z);
        for (size_t m = 0; m < G_N_ELEMENTS(seats); m++) {
            g_autofree char *name = g_strdup_printf("%s/s%zu_m%zu.wav", folder, s + 1, m + 1);
            const double distance = ur_distance(speakers[s], seats[m]);
            ur_test_save_response(name, 8000, 0.037 + distance / 343 + (s == 1 ? late : 0),
                                  0.3 / distance, 3 * s + m);
        }
    }
    g_autofree char *name = g_strdup_printf("%s/positions.txt", folder);
    ur_test_write(name, table->str);
    g_autoptr(UrImportPlan) plan = scan(folder);
    plan->locates_microphones = true;
    return ur_import_build(plan, (const char *[]){"air.speed=343", NULL}, NULL, NULL);
}

static void test_locating(void)
{
    static const UrVector speakers[] = {
        {{1, 1, 1.1}}, {{1.1, 3, 1.1}}, {{4.5, 0.5, 1.3}}, {{4.4, 3.6, 2.6}}, {{2.5, 2, 2.8}}};
    for (size_t count = 3; count <= 5; count += 2) {
        g_autoptr(UrImported) imported = locate("round", speakers, count, 0);
        g_assert_true(imported->can_locate);
        g_assert_cmpuint(ur_scene_count_placeholders(imported->scene, UR_MICROPHONE), ==, 0);
        ur_assert_near(imported->recordings->latency, 0.037, 1e-4);
        /* Three loudspeakers at one height leave the heights open. */
        for (size_t m = 0; m < G_N_ELEMENTS(seats); m++) {
            const UrPoint *found = &imported->scene->points.microphones[m];
            assert_at(
                found,
                (UrVector){{seats[m].x, seats[m].y, count == 3 ? found->position.z : seats[m].z}},
                0.015);
        }
    }
    g_autoptr(UrImported) mistimed = locate("mistimed", speakers, 5, 0.003);
    g_assert_true(ur_test_mentions((char **)mistimed->warnings->pdata, "miss the arrival times"));
    g_assert_cmpuint(ur_scene_count_placeholders(mistimed->scene, UR_MICROPHONE), ==, 3);
    g_autoptr(UrImported) few = locate("few", speakers, 2, 0);
    g_assert_true(ur_test_mentions((char **)few->warnings->pdata, "three loudspeakers"));
}

/* Loudspeakers in a line have the same distances to a point and to its mirror image. */
static void test_mirror_images(void)
{
    const UrVector truth = {{0.6, 0.2, -0.3}};
    for (int by_wall = 0; by_wall < 2; by_wall++) {
        double ranges[4];
        UrRanges set = {{{3, 5, 3}}, 4, 1, .heights = {-0.3}, .ranges = ranges};
        for (size_t s = 0; s < 4; s++) {
            set.speakers[s] = (UrVector){{by_wall ? -1.2 : 0, 1.4 * (double)s - 2.1, -0.3}};
            ranges[s] = 11 + ur_distance(set.speakers[s], truth);
        }
        const UrMultilateration found = ur_multilaterate(&set);
        ur_assert_near(found.residual, 0, 1e-3);
        ur_assert_near(found.excess, 11, 0.01);
        g_assert_cmpint(found.doubt_sideways > 1.2, ==, !by_wall);
        if (by_wall)
            ur_assert_near(ur_distance(found.positions[0], truth), 0, 0.01);
    }
}

static void test_a_microphone_stays_in_the_room(void)
{
    double ranges[4];
    UrRanges set = {{{4, 4, 3}}, 4, 1, .ranges = ranges};
    for (size_t s = 0; s < 4; s++) {
        set.speakers[s] = (UrVector){{s % 2 ? 1.5 : -1.5, s / 2 ? 1.5 : -1.2, 0}};
        ranges[s] = ur_distance(set.speakers[s], (UrVector){{2.5, 0, 0}});
    }
    g_assert_cmpfloat(ur_multilaterate(&set).positions[0].x, <, 2);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/import-placing/placeholders", test_placeholders_follow_labels);
    g_test_add_func("/import-placing/typed", test_typed_positions);
    g_test_add_func("/import-placing/patterns", test_patterns);
    g_test_add_func("/import-placing/pattern-option", test_pattern_option);
    g_test_add_func("/import-placing/locating", test_locating);
    g_test_add_func("/import-placing/mirror-images", test_mirror_images);
    g_test_add_func("/import-placing/in-the-room", test_a_microphone_stays_in_the_room);
    return g_test_run();
}
