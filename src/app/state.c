#include "app/state.h"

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

GKeyFile *ur_state_load(const char *name)
{
    g_autofree char *path = ur_state_path(name);
    g_autoptr(GKeyFile) state = g_key_file_new();
    if (!g_key_file_load_from_file(state, path, G_KEY_FILE_NONE, NULL))
        return g_key_file_new();
    return g_steal_pointer(&state);
}

void ur_state_save(const char *name, GKeyFile *state)
{
    g_autofree char *path = ur_state_path(name);
    size_t size = 0;
    g_autofree char *text = g_key_file_to_data(state, &size, NULL);
    ur_write_file(path, text, size, NULL);
}

/* They are kept as URIs, since a key file holds only UTF-8 and a path need not be that. */
char **ur_recent_scenes(void)
{
    g_autoptr(GKeyFile) state = ur_state_load(RECENT);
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
    ur_state_save(RECENT, state);
}
