#include "app/measure/locate-prompt.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/chooser.h"
#include "app/notice.h"
#include "recordings/relocate.h"

/* The parent window carries the missing path from the prompt to the file chooser's answer. */
#define LOST_KEY "locate-lost"

static void relocate(GtkWidget *parent, const char *const *paths)
{
    UrSession *session = ur_session_of(parent);
    g_autoptr(UrScene) scene = ur_scene_copy(ur_session_scene(session));
    const size_t found =
        ur_relocate_recordings(scene, g_object_get_data(G_OBJECT(parent), LOST_KEY), paths[0]);
    g_autoptr(GError) error = NULL;
    if (!ur_session_commit(session, scene, &error)) {
        ur_show_error(parent, _("Could Not Use the File"), error);
        return;
    }
    if (found > 0)
        ur_toast(parent, ngettext("Found %zu recording", "Found %zu recordings", found), found);
    else
        ur_session_resume(session); /* the file was put back in its old place */
    ur_locate_prompt_present(GTK_WINDOW(parent));
}

static void choose(GtkWidget *parent)
{
    UrSession *session = ur_session_of(parent);
    g_autofree char *name =
        g_filename_display_basename(g_object_get_data(G_OBJECT(parent), LOST_KEY));
    g_autofree char *title = g_strdup_printf(_("Locate “%s”"), name);
    const UrChooser chooser = {UR_CHOOSE_FILE, title, _("Audio files"), UR_RECORDING_SUFFIXES,
                               .near = ur_session_path(session)};
    ur_choose(parent, &chooser, relocate);
}

void ur_locate_prompt_present(GtkWindow *parent)
{
    g_auto(GStrv) missing = ur_missing_recordings(ur_session_scene(ur_session_of(parent)));
    const guint count = g_strv_length(missing);
    if (count == 0)
        return;
    g_object_set_data_full(G_OBJECT(parent), LOST_KEY, g_strdup(missing[0]), g_free);

    g_autofree char *name = g_filename_display_basename(missing[0]);
    g_autofree char *parent_path = g_path_get_dirname(missing[0]);
    g_autofree char *folder = g_filename_display_name(parent_path);
    AdwMessageDialog *dialog = ur_message_new(parent, NULL);
    adw_message_dialog_format_heading(
        dialog, ngettext("%u Recording Is Missing", "%u Recordings Are Missing", count), count);
    adw_message_dialog_format_body(
        dialog,
        count == 1 ? _("“%s” is no longer in %s. The scene is scored without it until it is found.")
                   : _("“%s” is no longer in %s. Locate it, and the others that moved with it are "
                       "found too."),
        name, folder);
    adw_message_dialog_add_responses(dialog, "later", _("_Not Now"), "locate", _("_Locate…"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "locate", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "locate");
    adw_message_dialog_set_close_response(dialog, "later");
    g_signal_connect_object(dialog, "response::locate", G_CALLBACK(choose), parent,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}
