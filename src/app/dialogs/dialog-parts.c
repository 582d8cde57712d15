#include "app/dialogs/dialog-parts.h"

#include <glib/gi18n.h>

#include "app/chooser.h"
#include "app/dialogs/file-row.h"
#include "app/dialogs/fit.h"
#include "app/dialogs/pair-chooser.h"
#include "app/job.h"
#include "app/notice.h"
#include "app/widgets.h"

void ur_dialog_set_template(GtkWidgetClass *class, const char *name)
{
    g_type_ensure(UR_TYPE_FILE_ROW);
    g_type_ensure(UR_TYPE_JOB_BAR);
    g_type_ensure(UR_TYPE_PAIR_CHOOSER);
    ur_set_template(class, name);
}

void *ur_dialog_new(GType type, GtkWindow *parent, UrSession *session)
{
    GObject *dialog = g_object_new(type, "transient-for", parent, NULL);
    if (!gtk_window_get_resizable(GTK_WINDOW(dialog))) {
        ur_fit_usual_width(ADW_TOAST_OVERLAY(adw_window_get_content(ADW_WINDOW(dialog))));
        ur_fit_to_content(GTK_WINDOW(dialog));
    }
    ur_session_attach(dialog, session);
    return dialog;
}

static void add_rate(GtkStringList *list, int rate)
{
    gtk_string_list_take(list, g_strdup_printf(_("%d Hz"), rate));
    g_autoptr(GObject) item =
        g_list_model_get_item(G_LIST_MODEL(list), g_list_model_get_n_items(G_LIST_MODEL(list)) - 1);
    g_object_set_data(item, "rate", GINT_TO_POINTER(rate));
}

void ur_rate_row_fill(AdwComboRow *row, int chosen)
{
    static const int usual[] = {44100, 48000, 88200, 96000, 176400, 192000};
    g_autoptr(GtkStringList) list = gtk_string_list_new(NULL);
    guint lower = 0;
    for (; lower < G_N_ELEMENTS(usual) && usual[lower] < chosen; lower++)
        add_rate(list, usual[lower]);
    add_rate(list, chosen);
    for (size_t i = lower; i < G_N_ELEMENTS(usual); i++)
        if (usual[i] != chosen)
            add_rate(list, usual[i]);
    adw_combo_row_set_model(row, G_LIST_MODEL(list));
    adw_combo_row_set_selected(row, lower);
}

int ur_rate_row_rate(AdwComboRow *row)
{
    GObject *item = adw_combo_row_get_selected_item(row);
    return item ? GPOINTER_TO_INT(g_object_get_data(item, "rate")) : 0;
}

void ur_choose_wav(void *dialog, const char *title, const char *name,
                   void (*chosen)(GtkWidget *, const char *const *))
{
    ur_choose(dialog, &(UrChooser){UR_CHOOSE_SAVE, title, _("Audio files"), "wav", name}, chosen);
}

bool ur_may_write(void *dialog, UrSession *session, const char *path)
{
    g_autoptr(GError) error = NULL;
    if (!ur_session_check_output(session, path, &error))
        ur_show_error(dialog, _("Could Not Save"), error);
    return !error;
}

void ur_tell_saved(GtkWidget *dialog, const char *path, const GError *error)
{
    g_autofree char *name = g_filename_display_basename(path);
    if (error)
        ur_show_error(dialog, _("Could Not Save"), error);
    else
        ur_toast(dialog, _("Saved “%s”"), name);
}
