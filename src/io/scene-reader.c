/* From a scene file to a scene. */
#include <glib/gi18n.h>
#include <string.h>

#include "io/scene-document.h"
#include "io/scene-file.h"
#include "scene/derived.h"
#include "scene/routing.h"
#include "system/text-file.h"

/* Shorthand keys such as t60 take a second pass, as they depend on the room's size and walls. */
static bool apply_lines(const UrSceneDocument *document, UrScene *scene, bool shorthands,
                        const char *folder, GError **error)
{
    for (size_t b = 1; b < document->blocks->len; b++) {
        const UrSceneBlock *block = document->blocks->pdata[b];
        void *owner = ur_section_ensure(scene, &block->name, error);
        if (!owner)
            return ur_scene_line_blame(block->lines->pdata[0], block->name.name, NULL, error);
        for (size_t l = 0; l < block->lines->len; l++) {
            const UrSceneLine *line = block->lines->pdata[l];
            if (!line->parameter || ur_parameter_is_shorthand(line->parameter) != shorthands)
                continue;
            if (!ur_section_set(scene, owner, line->parameter, line->value, folder, error))
                return ur_scene_line_blame(line, block->name.name, line->parameter->key, error);
        }
    }
    return true;
}

/* With no absorption of its own, the stand-in takes the walls that the file gives the room. */
static void default_stand_in_walls(const UrSceneDocument *document, UrScene *scene)
{
    if (ur_scene_document_find(document, "stand-in", "absorption"))
        return;
    static const char *const keys[UR_WALL_COUNT] = {"x-", "x+", "y-", "y+", "z-", "z+"};
    UrWalls *own = &scene->stand_in.walls;
    for (int wall = 0; wall < UR_WALL_COUNT; wall++) {
        own->absorption[wall] = scene->room.walls.absorption[wall];
        if (!ur_scene_document_find(document, "stand-in", keys[wall]))
            memcpy(own->bands[wall], scene->room.walls.bands[wall], sizeof own->bands[wall]);
    }
}

UrScene *ur_scene_document_build(const UrSceneDocument *document, const char *folder,
                                 const char *const *overrides, GError **error)
{
    g_autoptr(UrScene) scene = ur_scene_new();
    const double papers_delay = scene->design.delay;
    scene->design.delay = NAN;
    scene->room.size = (UrVector){{NAN, NAN, NAN}};
    if (!apply_lines(document, scene, false, folder, error) ||
        !apply_lines(document, scene, true, folder, error))
        return NULL;
    default_stand_in_walls(document, scene);
    for (; overrides && *overrides; overrides++) {
        if (!ur_scene_assign(scene, *overrides, error)) {
            g_prefix_error_literal(error, "--set: ");
            return NULL;
        }
    }
    const double usual_delay = ur_scene_has_listeners(scene) ? UR_CAUSAL_DELAY_S : papers_delay;
    if (isnan(scene->design.delay))
        scene->design.delay =
            MIN(usual_delay, (double)ur_scene_filter_length(scene) / scene->simulation.rate / 2);
    return g_steal_pointer(&scene);
}

static bool is_overridden(const char *const *overrides, const char *name)
{
    for (; overrides && *overrides; overrides++)
        if (g_ascii_strncasecmp(*overrides, name, strlen(name)) == 0)
            return true;
    return false;
}

static UrScene *parse(const char *text, const char *folder, const char *const *overrides,
                      GError **error)
{
    g_autoptr(UrSceneDocument) document = ur_scene_document_parse(text, error);
    g_autoptr(UrScene) scene =
        document ? ur_scene_document_build(document, folder, overrides, error) : NULL;
    if (!scene)
        return NULL;
    g_autofree char *culprit = NULL;
    if (!ur_scene_validate(scene, &culprit, error)) {
        if (is_overridden(overrides, culprit))
            g_prefix_error_literal(error, "--set: ");
        else
            ur_scene_line_blame(g_hash_table_lookup(document->keys, culprit), NULL, NULL, error);
        return NULL;
    }
    scene->source_text = g_strdup(text);
    return g_steal_pointer(&scene);
}

UrScene *ur_scene_parse(const char *text, const char *name, const char *folder,
                        const char *const *overrides, GError **error)
{
    g_autofree char *plain = ur_text_decode(text, strlen(text), error);
    UrScene *scene = plain ? parse(plain, folder, overrides, error) : NULL;
    if (!scene)
        ur_prefix_path(error, name);
    return scene;
}

UrScene *ur_scene_load(const char *path, const char *const *overrides, GError **error)
{
    g_autofree char *text = ur_text_read(path, error);
    g_autofree char *folder = g_path_get_dirname(path);
    return text ? ur_scene_parse(text, path, folder, overrides, error) : NULL;
}
