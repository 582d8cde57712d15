#include "app/measure/import-findings.h"

#include <glib/gi18n.h>

#include "app/measure/note-list.h"
#include "import/unplaced.h"
#include "scene/guesses.h"

/* These stand under the response's own figure. */
static bool is_of_response(const UrImportPlan *plan, const char *note)
{
    for (guint n = 0; n < plan->deconvolved->len; n++) {
        const char *name = ((const UrDeconvolvedFile *)plan->deconvolved->pdata[n])->name;
        if (g_str_has_prefix(note, name) && note[strlen(name)] == ':')
            return true;
    }
    return false;
}

/* The scene's own sentences on a made-up room hold for a plain import, not for a correction. */
static char **describe_made_up_room(const UrScene *scene)
{
    if (!ur_scene_has_placeholders(scene))
        return g_new0(char *, 1);
    g_autoptr(UrScene) copy = ur_scene_copy(scene);
    copy->guessed.pairs = false;
    copy->guessed.absorption = NAN;
    return ur_scene_describe_guesses(copy);
}

void ur_list_import_findings(GtkListBox *list, const UrImportPlan *plan, const UrImported *imported)
{
    g_auto(GStrv) made_up = describe_made_up_room(imported->scene);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    if (made_up[0])
        g_ptr_array_add(warnings, _("Not all positions are known. Correct the Room works without "
                                    "them, but gains far more with them. Import Only needs them, "
                                    "and the room’s size."));
    for (char **warning = (char **)imported->warnings->pdata; *warning; warning++)
        if (!g_strv_contains((const char *const *)made_up, *warning))
            g_ptr_array_add(warnings, *warning);
    for (char **note = (char **)imported->notes->pdata; *note; note++)
        if (!is_of_response(plan, *note))
            g_ptr_array_add(notes, *note);
    ur_note_list_clear(list);
    ur_note_list_add_all(list, UR_NOTE_WARNING, (char **)warnings->pdata);
    ur_note_list_add_all(list, UR_NOTE_PLAIN, (char **)notes->pdata);
}
