#include "app/documents/import.h"

#include <glib/gi18n.h>

#include "app/documents/saving.h"
#include "app/notice.h"

typedef struct {
    UrScene *scene;
    char **notes;
    GtkWindow *dialog; /* weak */
} Import;

static void free_import(void *data)
{
    Import *import = data;
    ur_scene_free(import->scene);
    g_strfreev(import->notes);
    g_clear_weak_pointer(&import->dialog);
    g_free(import);
}

static void finish_import(GtkWindow *window, GtkWindow *dialog, char *const *notes)
{
    ur_session_set_notes(ur_session_of(window), notes);
    const size_t count = ur_session_scene(ur_session_of(window))->recordings.count;
    ur_toast(GTK_WIDGET(window), ngettext("Imported %zu pair", "Imported %zu pairs", count), count);
    if (dialog)
        gtk_window_close(dialog);
}

static void load_import(GtkWindow *window, void *data)
{
    const Import *import = data;
    ur_session_load(ur_session_of(window), import->scene, NULL);
    ur_session_set_saved(ur_session_of(window), NULL, NULL);
    finish_import(window, import->dialog, import->notes);
}

void ur_document_import(GtkWindow *dialog, const UrScene *scene, char *const *notes,
                        bool builds_on_open_scene)
{
    GtkWindow *window = dialog;
    while (gtk_window_get_transient_for(window))
        window = gtk_window_get_transient_for(window);
    UrSession *session = ur_session_of(window);
    if (builds_on_open_scene && ur_session_scene(session)->recordings.count == 0) {
        ur_session_commit(session, scene, NULL);
        finish_import(window, dialog, notes);
        return;
    }
    Import *import = g_new0(Import, 1);
    import->scene = ur_scene_copy(scene);
    import->notes = g_strdupv((char **)notes);
    g_set_weak_pointer(&import->dialog, dialog);
    ur_guard_unsaved(window, load_import, import, free_import);
}
