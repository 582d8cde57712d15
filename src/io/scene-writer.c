/* From a scene to its file, by changing only the lines that no longer read as the scene. */
#include <string.h>

#include "core/atomic-file.h"
#include "io/scene-document.h"
#include "io/scene-file.h"

/* What a new file spells out even at its default, so that it is plain what to edit. */
static const char skeleton[] = "[unroom]\nformat = 1\n\n"
                               "[room]\nsize = 1 1 1\norigin = centre\nabsorption = 0.1\n\n"
                               "[simulation]\nrate = 44100\nlength = 65536\n\n"
                               "[inversion]\nmethod = windowed\nmode = matrix\nbeta = 0.01\n"
                               "delay = 0.5\ntau = 0.06\n";

typedef struct {
    UrSceneDocument *document;
    UrScene *read_back;
    const char *folder;
    bool changed;
} Patch;

static bool patch_section(const UrSectionName *section, const void *owner, void *data)
{
    Patch *patch = data;
    const void *read_back = ur_section_ensure(patch->read_back, section, NULL);
    for (size_t i = 0; read_back && i < ur_parameter_count(); i++) {
        const UrParameter *parameter = ur_parameter_at(i);
        if (!g_str_equal(parameter->section, section->group))
            continue;
        const UrSceneLine *line =
            ur_scene_document_find(patch->document, section->name, parameter->key);
        /* With no folder to start from, a relative path would read back right only by luck. */
        const bool pins_path = !patch->folder && line && parameter->kind == UR_VALUE_PATHS;
        const bool is_format =
            parameter->offset == offsetof(UrScene, format) && ur_parameter_is_of_scene(parameter);
        const bool differs = !ur_parameter_equal(parameter, owner, read_back);
        if (differs || pins_path || (is_format && !line)) {
            g_autofree char *value = ur_parameter_format(parameter, owner, patch->folder);
            ur_scene_document_set(patch->document, section, parameter, value);
        }
        patch->changed |= differs;
    }
    return true;
}

static bool rooms_equal(const UrScene *a, const UrScene *b)
{
    for (size_t i = 0; i < ur_parameter_count(); i++) {
        const UrParameter *parameter = ur_parameter_at(i);
        const bool is_wall =
            g_str_equal(parameter->section, "walls") || g_str_equal(parameter->section, "room");
        if (is_wall && !ur_parameter_equal(parameter, a, b))
            return false;
    }
    return true;
}

/* Removes what the scene no longer has, and shorthands that would now give other walls. */
static void prune(UrSceneDocument *document, const UrScene *scene, const char *folder)
{
    for (size_t b = document->blocks->len - 1; b > 0; b--)
        if (!ur_section_owner(scene, &((UrSceneBlock *)document->blocks->pdata[b])->name))
            ur_scene_document_remove(document, b);
    g_autoptr(UrScene) read_back = ur_scene_document_build(document, folder, NULL, NULL);
    if (!read_back || !rooms_equal(scene, read_back)) {
        ur_scene_document_disable(document, "room", "t60");
        ur_scene_document_disable(document, "room", "mean-absorption");
    }
}

char *ur_scene_to_text(const UrScene *scene, const char *folder)
{
    g_autoptr(UrSceneDocument) document =
        scene->source_text ? ur_scene_document_parse(scene->source_text, NULL) : NULL;
    if (!document)
        document = ur_scene_document_parse(skeleton, NULL);
    prune(document, scene, folder);

    /* The defaults of the delay and of the stand-in's walls follow other keys, so those two wait
     * for the second round, and rounds go on until the text reads back as the scene. */
    enum { MOST_ROUNDS = 5 };
    Patch patch = {document, NULL, folder, true};
    for (int round = 0; round < MOST_ROUNDS && (patch.changed || round < 2); round++) {
        g_autoptr(UrScene) read_back = ur_scene_document_build(document, folder, NULL, NULL);
        if (!read_back)
            break;
        if (round == 0) {
            read_back->stand_in.walls = scene->stand_in.walls;
            if (!ur_scene_document_find(document, "inversion", "delay"))
                read_back->delay = scene->delay;
        }
        patch.read_back = read_back;
        patch.changed = false;
        ur_scene_visit_sections(scene, patch_section, &patch);
    }
    return ur_scene_document_text(document);
}

bool ur_scene_save(const UrScene *scene, const char *path, GError **error)
{
    if (!ur_scene_validate(scene, NULL, error) || !ur_scene_check_output(scene, path, error))
        return false;
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *text = ur_scene_to_text(scene, folder);
    return ur_write_file(path, text, strlen(text), error);
}
