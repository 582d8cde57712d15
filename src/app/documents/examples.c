#include "app/documents/examples.h"

#include "io/scene-file.h"

UrScene *ur_example_load(const char *name, GError **error)
{
    g_autofree char *path = g_strdup_printf("/org/unroom/Unroom/data/%s.unroom", name);
    g_autoptr(GBytes) text = g_resources_lookup_data(path, 0, error);
    return text ? ur_scene_parse(g_bytes_get_data(text, NULL), name, NULL, NULL, error) : NULL;
}
