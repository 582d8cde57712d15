#include "app/state.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

#include "config.h"
#include "system/atomic-file.h"

#define RECENT "recent.ini"

enum { MOST_RECENT = 8 };

char *ur_state_path(const char *name)
{
    char *path = g_build_filename(g_get_user_state_dir(), "unroom", name, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0700);
    return path;
}

/* A file that is missing or damaged counts as empty. */
static GKeyFile *load_key_file(const char *name)
{
    g_autofree char *path = ur_state_path(name);
    g_autoptr(GKeyFile) file = g_key_file_new();
    if (!g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL))
        return g_key_file_new();
    return g_steal_pointer(&file);
}

/* Looks in the build tree, in an installation that has been moved, and in the configured one. */
static GSettingsSchema *find_schema(void)
{
    static const char *const folders[] = {"../../../data", "../../share/unroom", UR_DATA_DIR};
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    GSettingsSchema *schema = NULL;
    for (size_t n = 0; !schema && n < G_N_ELEMENTS(folders); n++) {
        g_autofree char *folder = g_canonicalize_filename(folders[n], program);
        g_autoptr(GSettingsSchemaSource) source =
            g_settings_schema_source_new_from_directory(folder, NULL, FALSE, NULL);
        schema = source ? g_settings_schema_source_lookup(source, UR_APP_ID, FALSE) : NULL;
    }
    return schema;
}

/* Version 0.1 kept the same values in window.ini. */
static void read_old_window_state(GSettings *settings)
{
    g_autoptr(GKeyFile) old = load_key_file("window.ini");
    const int width = g_key_file_get_integer(old, "window", "width", NULL);
    const int height = g_key_file_get_integer(old, "window", "height", NULL);
    if (MIN(width, height) > 0 && MAX(width, height) <= G_MAXINT16) {
        g_settings_set_int(settings, "width", width);
        g_settings_set_int(settings, "height", height);
    }
    static const char *const flags[] = {"maximised", "hides-scores", "hides-controls", NULL};
    for (const char *const *key = flags; *key; key++)
        g_settings_set_boolean(settings, *key, g_key_file_get_boolean(old, "window", *key, NULL));
    g_auto(GStrv) panes = g_key_file_get_string_list(old, "panes", "places", NULL, NULL);
    g_settings_set_strv(settings, "panes", (const char *const *)panes);
}

/* A key file, because dconf warns and forgets without a session bus, as over ssh. */
GSettings *ur_settings_open(void)
{
    g_autoptr(GSettingsSchema) schema = find_schema();
    if (!schema)
        return NULL;
    g_autofree char *path = ur_state_path("settings.ini");
    g_autoptr(GSettingsBackend) backend =
        g_keyfile_settings_backend_new(path, g_settings_schema_get_path(schema), "window");
    GSettings *settings = g_settings_new_full(schema, backend, NULL);
    g_settings_delay(settings);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        read_old_window_state(settings);
    return settings;
}

/* Stored as URIs, since a key file holds only UTF-8 and a path may be any bytes. */
char **ur_recent_scenes(void)
{
    g_autoptr(GKeyFile) state = load_key_file(RECENT);
    g_auto(GStrv) uris = g_key_file_get_string_list(state, "recent", "scenes", NULL, NULL);
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    for (size_t n = 0; uris && n < MOST_RECENT && uris[n]; n++) {
        g_autofree char *path = g_filename_from_uri(uris[n], NULL, NULL);
        if (path)
            g_strv_builder_add(paths, path);
    }
    return g_strv_builder_end(paths);
}

void ur_recent_add(const char *path)
{
    g_auto(GStrv) older = ur_recent_scenes();
    g_autoptr(GPtrArray) uris = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(uris, g_filename_to_uri(path, NULL, NULL));
    for (char **other = older; *other && uris->len < MOST_RECENT; other++)
        if (!g_str_equal(*other, path) && g_file_test(*other, G_FILE_TEST_EXISTS))
            g_ptr_array_add(uris, g_filename_to_uri(*other, NULL, NULL));
    g_autoptr(GKeyFile) state = g_key_file_new();
    g_key_file_set_string_list(state, "recent", "scenes", (const char *const *)uris->pdata,
                               uris->len);
    g_autofree char *file = ur_state_path(RECENT);
    g_autofree char *text = g_key_file_to_data(state, NULL, NULL);
    ur_write_file(file, text, strlen(text), NULL);
}
