/* Misspelt words, and text with escapes in it. */
#include "scene/spelling.h"
#include "scene/value-text.h"
#include "support/recording.h"
#include "support/settings.h"

static void test_edit_distance(void)
{
    static const struct {
        const char *a, *b;
        size_t distance;
    } cases[] = {{"kitten", "sitting", 3}, {"beta", "zeta", 1}, {"flaw", "lawn", 2},
                 {"", "tau", 3},           {"rate", "rate", 0}, {"delay", "day", 2}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_cmpuint(ur_edit_distance(cases[i].a, cases[i].b), ==, cases[i].distance);
        g_assert_cmpuint(ur_edit_distance(cases[i].b, cases[i].a), ==, cases[i].distance);
    }
}

/* "gate" is a letter from the simulation's "rate", and three from a key of its own section. */
static void test_suggestions(void)
{
    static const char *const cases[][2] = {{"inversion.rate=1", "“rate” in [simulation]"},
                                           {"inversion.gate=1", "“rate” in [simulation]"},
                                           {"inversion.lenght=1", "“length”?"},
                                           {"simulation.lenght=1", "“length”?"},
                                           {"speeker 1.name=a", "[speaker 1]"}};
    g_autoptr(UrScene) scene = ur_test_room(1, 1, 8000);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(ur_scene_assign(scene, cases[i][0], &error));
        ur_assert_contains(error->message, cases[i][1]);
    }
    ur_test_assign(scene, "Mic_1.name=a", "speaker-1.name=b", "sweet spot.reach=0.3",
                   "room.origin=Center", "inversion.max_boost=3");
    g_assert_cmpstr(scene->points.microphones[0].name, ==, "a");
    g_assert_cmpstr(scene->points.speakers[0].name, ==, "b");
}

static void test_escapes(void)
{
    static const char *const cases[][2] = {{"a\\tb\\n\\x41\\s", "a\tb\nA "},
                                           {"'in quotes '", "in quotes "},
                                           {"\"a\" or \"b\"", "\"a\" or \"b\""},
                                           {"\\x4g\\q\\", "\\x4g\\q\\"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = ur_text_unescape(cases[i][0]);
        g_assert_cmpstr(text, ==, cases[i][1]);
    }
    char *const paths[] = {(char *)"/a/b/c/x", (char *)"/a/b/cd/x", (char *)"/a/x", NULL};
    g_autofree char *written = ur_paths_format(paths, "/a/b/c");
    g_assert_cmpstr(written, ==, "x; ../cd/x; ../../x");
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/typing/edit-distance", test_edit_distance);
    g_test_add_func("/typing/suggestions", test_suggestions);
    g_test_add_func("/typing/escapes", test_escapes);
    return g_test_run();
}
