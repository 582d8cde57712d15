#include "recordings/relocate.h"

/* A target may be a word instead of a path. */
static void add_slots(GPtrArray *slots, char **files)
{
    for (; files && *files; files++)
        if (g_path_is_absolute(*files))
            g_ptr_array_add(slots, files);
}

/* The addresses of all the scene's paths. */
static GPtrArray *path_slots(const UrScene *scene)
{
    GPtrArray *slots = g_ptr_array_new();
    for (size_t i = 0; i < scene->recordings.count; i++)
        add_slots(slots, scene->recordings.measurements[i].files);
    add_slots(slots, scene->recordings.conditioning.pulse_files);
    for (size_t m = 0; m < scene->points.microphone_count; m++)
        add_slots(slots, scene->points.microphones[m].calibration);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_LISTENER; kind++) {
        for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++) {
            add_slots(slots, ur_scene_point(scene, kind, i)->pattern);
            add_slots(slots, ur_scene_point(scene, kind, i)->filter);
        }
    }
    add_slots(slots, scene->design.target);
    return slots;
}

char **ur_missing_recordings(const UrScene *scene)
{
    g_autoptr(GPtrArray) slots = path_slots(scene);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GStrvBuilder) missing = g_strv_builder_new();
    for (guint i = 0; i < slots->len; i++) {
        char *path = *(char **)slots->pdata[i];
        if (g_hash_table_add(seen, path) && !g_file_test(path, G_FILE_TEST_EXISTS))
            g_strv_builder_add(missing, path);
    }
    return g_strv_builder_end(missing);
}

static void go_up(char **path)
{
    char *parent = g_path_get_dirname(*path);
    g_free(*path);
    *path = parent;
}

/* Where `path` is now, if it moved along with the nearest folder that it shared with `lost`. */
static char *follow(const char *path, const char *lost, const char *found)
{
    if (g_str_equal(path, lost))
        return g_strdup(found);

    g_autofree char *from = g_strdup(lost);
    g_autofree char *to = g_strdup(found);
    do {
        go_up(&from);
        go_up(&to);
    } while (strlen(from) > 1 && !(g_str_has_prefix(path, from) && path[strlen(from)] == '/'));

    g_autofree char *moved = g_build_filename(to, path + strlen(from), NULL);
    return g_file_test(moved, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer(&moved) : NULL;
}

size_t ur_relocate_recordings(UrScene *scene, const char *lost, const char *found)
{
    g_autofree char *old_path = g_strdup(lost); /* it may be one of the scene's own strings */
    g_autoptr(GPtrArray) slots = path_slots(scene);
    g_autoptr(GHashTable) relocated = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < slots->len; i++) {
        char **slot = slots->pdata[i];
        char *moved =
            g_file_test(*slot, G_FILE_TEST_EXISTS) ? NULL : follow(*slot, old_path, found);
        if (moved) {
            g_free(*slot);
            *slot = moved;
            g_hash_table_add(relocated, moved);
        }
    }
    return g_hash_table_size(relocated);
}
