#include "app/documents/naming.h"

#include <glib/gi18n.h>

bool ur_has_suffix(const char *path, const char *suffixes)
{
    const char *dot = strrchr(path, '.');
    g_autofree char *own = g_ascii_strdown(dot ? dot + 1 : "", -1);
    g_auto(GStrv) known = g_strsplit(suffixes, " ", -1);
    return g_strv_contains((const char *const *)known, own);
}

char *ur_scene_display_name(const UrScene *scene, const char *path)
{
    if (path)
        return g_filename_display_basename(path);
    char *name = g_utf8_make_valid(scene->title ? scene->title : _("Untitled"), -1);
    return g_strdelimit(name, "\n\r\t", ' ');
}

char *ur_scene_file_name(const UrScene *scene, const char *path, const char *suffix)
{
    g_autofree char *name = g_strdelimit(ur_scene_display_name(scene, path), "/", '-');
    if (ur_has_suffix(name, UR_SCENE_SUFFIX))
        *strrchr(name, '.') = '\0';
    return g_strconcat(name, ".", suffix, NULL);
}

char *ur_folder_display_name(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    const char *home = g_get_home_dir();
    const size_t length = strlen(home);
    if (!g_str_has_prefix(folder, home) || (folder[length] != '/' && folder[length] != '\0'))
        return g_filename_display_name(folder);
    g_autofree char *rest = g_filename_display_name(folder + length);
    return g_strconcat("~", rest, NULL);
}
