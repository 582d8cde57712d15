/* Getting and setting a scene's values by section and key. */
#include <glib/gi18n.h>
#include <string.h>

#include "room/sabine.h"
#include "scene/derived.h"
#include "scene/patterns.h"
#include "scene/section.h"

static bool set(UrScene *scene, const char *name, const char *key, const char *text,
                const char *folder, GError **error)
{
    g_auto(UrSectionName) section = {0};
    if (!ur_section_name_parse(name, &section, error))
        return false;
    const UrParameter *parameter = ur_section_find_key(&section, key, error);
    void *owner = parameter ? ur_section_ensure(scene, &section, error) : NULL;
    if (!owner)
        return false;
    const UrPointKind kind = ur_section_point_kind(section.group);
    size_t members[UR_MAX_POINTS];
    const bool is_shared =
        kind <= UR_LISTENER &&
        g_strv_contains((const char *[]){"position", "aim", "pattern", "radius", NULL},
                        parameter->key);
    if (!is_shared)
        return ur_section_set(scene, owner, parameter, text, folder, error);
    for (size_t n = ur_scene_set_of(scene, kind, section.index, members); n-- > 0;)
        if (!ur_parameter_parse(parameter, ur_scene_point(scene, kind, members[n]), text, folder,
                                error))
            return false;
    return true;
}

bool ur_scene_set(UrScene *scene, const char *section, const char *key, const char *text,
                  const char *folder, GError **error)
{
    if (set(scene, section, key, text, folder, error))
        return true;
    g_prefix_error(error, "[%s] %s: ", section, key);
    return false;
}

bool ur_scene_assign(UrScene *scene, const char *assignment, GError **error)
{
    const char *equals = strchr(assignment, '=');
    g_autofree char *name = equals ? g_utf8_make_valid(assignment, equals - assignment) : NULL;
    char *dot = name ? strrchr(name, '.') : NULL;
    if (!dot)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("“%s” must have the form section.key=value, as in inversion.beta=0.1"),
                       assignment);
    *dot = '\0';
    return ur_scene_set(scene, g_strstrip(name), g_strstrip(dot + 1), equals + 1, NULL, error);
}

char *ur_scene_get(const UrScene *scene, const char *section, const char *key)
{
    g_auto(UrSectionName) name = {0};
    if (!ur_section_name_parse(section, &name, NULL))
        return NULL;
    const UrParameter *parameter = ur_section_find_key(&name, key, NULL);
    const void *owner = ur_section_owner(scene, &name);
    if (!parameter || !owner)
        return NULL;
    if (!ur_parameter_is_shorthand(parameter))
        return ur_parameter_format(parameter, owner, NULL);
    const UrPointKind kind = ur_section_point_kind(name.group);
    size_t members[UR_MAX_POINTS];
    if (kind <= UR_LISTENER)
        return g_strdup_printf("%zu", ur_scene_set_of(scene, kind, name.index, members));
    const double mean = ur_scene_mean_absorption(scene);
    const bool is_time = g_str_equal(parameter->key, "t60");
    const UrNumberText number =
        ur_number_significant(is_time ? ur_sabine_t60(scene->room.size, mean) : mean, 12);
    return g_strdup(number.text);
}
