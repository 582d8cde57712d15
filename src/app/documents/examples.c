#include "app/documents/examples.h"

#include <glib/gi18n.h>

#include "io/scene-file.h"

static void translate_title(UrScene *scene)
{
    static const char *const titles[] = {N_("The paper's cube"), N_("Virtual-reality cube"),
                                         N_("Living room")};
    for (size_t n = 0; n < G_N_ELEMENTS(titles); n++)
        if (g_strcmp0(scene->title, titles[n]) == 0) {
            g_free(scene->title);
            scene->title = g_strdup(_(titles[n]));
        }
}

UrScene *ur_example_load(const char *name, GError **error)
{
    g_autofree char *path = g_strdup_printf("/org/unroom/Unroom/data/%s.unroom", name);
    g_autoptr(GBytes) text = g_resources_lookup_data(path, 0, error);
    UrScene *scene =
        text ? ur_scene_parse(g_bytes_get_data(text, NULL), name, NULL, NULL, error) : NULL;
    if (scene)
        translate_title(scene);
    return scene;
}
