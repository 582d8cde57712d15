/* What users saved, and what the manual promises, stay true. */
#include <string.h>

#include "io/scene-document.h"
#include "io/scene-file.h"
#include "support/support.h"
#include "system/text-file.h"

static char *read_source(const char *path)
{
    char *text = ur_text_read(g_test_get_filename(G_TEST_DIST, path, NULL), NULL);
    g_assert_nonnull(text);
    return text;
}

/* Each value is written as Unroom writes it and differs from its default, so it comes back the
 * same only if it was read. */
static void test_format_1_opens_whole(void)
{
    g_autofree char *text = read_source("data/format-1.unroom");
    g_autoptr(GError) error = NULL;
    g_autoptr(UrScene) scene = ur_scene_parse(text, "format-1", "/project", NULL, &error);
    g_assert_no_error(error);
    g_autoptr(UrSceneDocument) document = ur_scene_document_parse(text, NULL);
    for (size_t b = 1; b < document->blocks->len; b++) {
        const UrSceneBlock *block = document->blocks->pdata[b];
        for (size_t l = 0; l < block->lines->len; l++) {
            const UrSceneLine *line = block->lines->pdata[l];
            if (!line->parameter)
                continue;
            g_autofree char *value = ur_parameter_format(
                line->parameter, ur_section_owner(scene, &block->name), "/project");
            g_assert_cmpstr(value, ==, line->value);
        }
    }
    g_assert_cmpuint(g_hash_table_size(document->keys), ==, 78);
    g_autofree char *saved = ur_scene_to_text(scene, "/project");
    g_assert_cmpstr(saved, ==, text);

    g_auto(UrTestRun) run = ur_test_cli(
        "evaluate", g_test_get_filename(G_TEST_DIST, "data/format-1.unroom", NULL), NULL);
    g_assert_cmpint(run.status, ==, 0);
}

static void test_manual_lists_every_key(void)
{
    g_autofree char *manual = read_source("../docs/scene.md");
    for (size_t i = 0; i < ur_parameter_count(); i++) {
        const UrParameter *parameter = ur_parameter_at(i);
        g_autofree char *heading = g_strconcat("`[", parameter->section, NULL);
        const char *start = strstr(manual, heading);
        g_assert_nonnull(start);
        g_autofree char *part = g_strndup(start, (size_t)(strstr(start, "\n##") - start));
        g_autofree char *key = g_strconcat("`", parameter->key, "`", NULL);
        ur_assert_contains(part, key);
    }
}

static char *row_of(const char *manual, const char *command)
{
    g_autofree char *cell = g_strconcat("| `", command, " ", NULL);
    ur_assert_contains(manual, cell);
    const char *start = strstr(manual, cell);
    return g_strndup(start, strcspn(start, "\n"));
}

static void test_manual_lists_every_option(void)
{
    g_autofree char *manual = read_source("../docs/commands.md");
    g_auto(UrTestRun) help = ur_test_cli("--help", NULL);
    g_auto(GStrv) lines = g_strsplit(help.out, "\n  ", -1);
    g_assert_cmpuint(g_strv_length(lines), >, 10);
    g_autoptr(GRegex) pattern = g_regex_new("^  (--[a-z-]+)", G_REGEX_MULTILINE, 0, NULL);
    for (char **line = lines + 1; *line; line++) {
        g_autofree char *command = g_strndup(*line, strcspn(*line, " "));
        g_autofree char *own = row_of(manual, command), *shared = row_of(manual, "import");
        g_autofree char *row =
            g_strconcat(own, strstr(own, "those of `import`") ? shared : "", NULL);
        g_auto(UrTestRun) run = ur_test_cli(command, "--help", NULL);
        g_autoptr(GMatchInfo) match = NULL;
        for (g_regex_match(pattern, run.out, 0, &match); g_match_info_matches(match);
             g_match_info_next(match, NULL)) {
            g_autofree char *option = g_match_info_fetch(match, 1);
            if (!g_str_equal(option, "--set"))
                ur_assert_contains(row, option);
        }
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/compatibility/format-1", test_format_1_opens_whole);
    g_test_add_func("/manual/keys", test_manual_lists_every_key);
    g_test_add_func("/manual/options", test_manual_lists_every_option);
    return g_test_run();
}
