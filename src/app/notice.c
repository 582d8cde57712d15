#include "app/notice.h"

#include <adwaita.h>
#include <glib/gi18n.h>

static AdwToastOverlay *find_overlay(GtkWidget *widget)
{
    AdwToastOverlay *found = ADW_IS_TOAST_OVERLAY(widget) ? ADW_TOAST_OVERLAY(widget) : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find_overlay(child);
    return found;
}

void ur_toast(GtkWidget *widget, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *bytes = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *text = g_utf8_make_valid(bytes, -1);
    g_autofree char *markup = g_markup_escape_text(text, -1);

    for (GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(widget)); window;
         window = gtk_window_get_transient_for(window)) {
        AdwToastOverlay *overlay = find_overlay(GTK_WIDGET(window));
        if (overlay) {
            adw_toast_overlay_add_toast(overlay, adw_toast_new(markup));
            return;
        }
    }
}

void ur_show_error(GtkWidget *widget, const char *heading, const GError *error)
{
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    g_autofree char *body = g_utf8_make_valid(error->message, -1);
    GtkWidget *dialog =
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(widget)), heading, body);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

void ur_show_note(GtkLabel *label, const char *note)
{
    gtk_label_set_text(label, note ? note : "");
    gtk_widget_set_visible(GTK_WIDGET(label), note && *note);
}

void ur_show_notes(GtkLabel *label, char **notes)
{
    g_autofree char *text = notes ? g_strjoinv("\n", notes) : NULL;
    ur_show_note(label, text);
}
