#include "correct/tone.h"

#include <glib/gi18n.h>

#include "system/notes.h"

static void set_path(char ***paths, const char *path)
{
    g_clear_pointer(paths, g_strfreev);
    g_autofree char *absolute = path ? g_canonicalize_filename(path, NULL) : NULL;
    if (absolute)
        ur_append_path(paths, absolute);
}

void ur_set_microphone_calibration(UrScene *scene, const char *path)
{
    for (size_t m = 0; m < scene->points.microphone_count; m++)
        set_path(&scene->points.microphones[m].calibration, path);
}

void ur_set_target(UrScene *scene, const char *target)
{
    const bool is_flat = g_str_equal(target, "flat");
    set_path(&scene->design.target, is_flat || g_str_equal(target, "room") ? NULL : target);
    if (is_flat)
        ur_append_path(&scene->design.target, target);
}

void ur_adopt_microphone_calibration(UrScene *scene, const UrFoundCurves *found,
                                     GStrvBuilder *notes)
{
    char *const *paths = found->paths[UR_CURVE_MICROPHONE];
    for (size_t m = 0; m < scene->points.microphone_count; m++)
        if (scene->points.microphones[m].calibration)
            return;
    g_autofree char *names = ur_found_curves_names(found, UR_CURVE_MICROPHONE);
    if (paths && paths[1]) {
        ur_note(notes,
                _("There are several microphone calibration files, so none is used until you "
                  "choose one: %s."),
                names);
    } else if (paths) {
        ur_set_microphone_calibration(scene, paths[0]);
        ur_note(notes, _("The microphone’s response in %s is taken out of all recordings."), names);
    }
}

void ur_adopt_target(UrScene *scene, const UrFoundCurves *found, GStrvBuilder *notes)
{
    char *const *paths = found->paths[UR_CURVE_TARGET];
    if (!paths || scene->design.target)
        return;
    g_autofree char *names = ur_found_curves_names(found, UR_CURVE_TARGET);
    if (paths[1]) {
        ur_note(notes,
                _("There are several target curves, so the room’s tone is kept until you choose "
                  "one: %s."),
                names);
    } else {
        ur_set_target(scene, paths[0]);
        ur_note(notes, _("The tone follows the target curve in %s."), names);
    }
}
