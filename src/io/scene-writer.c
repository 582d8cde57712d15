/* From a scene to its file, by changing only the lines that no longer read as the scene. */
#include <string.h>

#include "io/scene-document.h"
#include "io/scene-file.h"
#include "system/atomic-file.h"

/* What a new file spells out even at its default, so that it is plain what to edit. */
static const char skeleton[] = "[unroom]\nformat = 1\n\n"
                               "[room]\nsize = 1 1 1\norigin = centre\nabsorption = 0.1\n\n"
                               "[simulation]\nrate = 44100\nlength = 65536\n\n"
                               "[inversion]\nmethod = windowed\nmode = matrix\nbeta = 0.01\n"
                               "delay = 0.5\ntau = 0.06\n";

typedef enum { INDEPENDENT_KEYS, DEPENDENT_KEYS, STAND_IN_BANDS, ROUND_COUNT } Round;

typedef struct {
    UrSceneDocument *document;
    UrScene *read_back;
    const UrScene *scene;
    const char *folder;
    Round round;
} Patch;

static bool is_key(const UrParameter *parameter, const char *section, const char *key)
{
    return g_str_equal(parameter->key, key) && g_str_equal(parameter->section, section);
}

static Round round_of(const UrParameter *parameter)
{
    if (is_key(parameter, "inversion", "delay") || is_key(parameter, "stand-in", "absorption"))
        return DEPENDENT_KEYS;
    return parameter->kind == UR_VALUE_BANDS && g_str_equal(parameter->section, "stand-in")
               ? STAND_IN_BANDS
               : INDEPENDENT_KEYS;
}

/* Whether to write a key even though the text already gives its value. */
static bool is_written_anyway(const Patch *patch, const UrParameter *parameter, bool has_line)
{
    /* With no folder to start from, a relative path would read back right only by luck. */
    if (has_line)
        return !patch->folder && parameter->kind == UR_VALUE_PATHS;
    /* This one line gives the stand-in walls of its own, where six would otherwise say "flat". */
    if (is_key(parameter, "stand-in", "absorption"))
        return !ur_section_equal("stand-in", patch->scene, patch->read_back);
    return is_key(parameter, "unroom", "format");
}

static bool patch_section(const UrSectionName *section, const void *owner, void *data)
{
    const Patch *patch = data;
    const void *read_back = ur_section_ensure(patch->read_back, section, NULL);
    for (const UrParameter *const *row = ur_parameters_in(section->group); read_back && *row;
         row++) {
        const UrParameter *parameter = *row;
        if (round_of(parameter) != patch->round)
            continue;
        const bool has_line =
            ur_scene_document_find(patch->document, section->name, parameter->key);
        if (!ur_parameter_equal(parameter, owner, read_back) ||
            is_written_anyway(patch, parameter, has_line)) {
            g_autofree char *value = ur_parameter_format(parameter, owner, patch->folder);
            ur_scene_document_set(patch->document, section, parameter, value);
        }
    }
    return true;
}

/* Removes what the scene no longer has, and shorthands that would now give other walls. */
static void prune(UrSceneDocument *document, const UrScene *scene, const char *folder)
{
    for (size_t b = document->blocks->len - 1; b > 0; b--)
        if (!ur_section_owner(scene, &((UrSceneBlock *)document->blocks->pdata[b])->name))
            ur_scene_document_remove(document, b);
    /* Each channel of a set is written out. */
    for (size_t b = 1; b < document->blocks->len; b++)
        ur_scene_document_disable(document, ((UrSceneBlock *)document->blocks->pdata[b])->name.name,
                                  "channels");
    g_autoptr(UrScene) read_back = ur_scene_document_build(document, folder, NULL, NULL);
    if (!read_back || !ur_section_equal("room", scene, read_back) ||
        !ur_section_equal("walls", scene, read_back)) {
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

    /* Some defaults depend on other keys, so the text is parsed again for each round. */
    for (Round round = 0; round < ROUND_COUNT; round++) {
        g_autoptr(UrScene) read_back = ur_scene_document_build(document, folder, NULL, NULL);
        if (read_back)
            ur_scene_visit_sections(scene, patch_section,
                                    &(Patch){document, read_back, scene, folder, round});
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
