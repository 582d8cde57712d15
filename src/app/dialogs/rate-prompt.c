#include "app/dialogs/rate-prompt.h"

#include <glib/gi18n.h>

#include "app/notice.h"
#include "core/error.h"
#include "core/limits.h"

#define OWNER_KEY "ur-owner"

enum { USUAL_RATE_HZ = 48000 };

static void on_response(AdwMessageDialog *dialog, const char *response, UrRateGiven given)
{
    if (!g_str_equal(response, "use"))
        return;
    GtkSpinButton *rate = GTK_SPIN_BUTTON(adw_message_dialog_get_extra_child(dialog));
    gtk_spin_button_update(rate);
    given(g_object_get_data(G_OBJECT(dialog), OWNER_KEY), gtk_spin_button_get_value_as_int(rate));
}

bool ur_prompt_for_rate(GtkWidget *owner, const GError *error, UrRateGiven given)
{
    if (!g_error_matches(error, UR_ERROR, UR_ERROR_NO_RATE))
        return false;
    AdwMessageDialog *dialog =
        ur_message_new(GTK_WINDOW(gtk_widget_get_root(owner)), _("Which Sample Rate?"));
    g_autofree char *cause = g_utf8_make_valid(error->message, -1);
    adw_message_dialog_format_body(
        dialog, _("%s. Give the rate in hertz; it counts for every file that holds none."), cause);
    GtkWidget *rate = gtk_spin_button_new_with_range(UR_MIN_RATE_HZ, UR_MAX_RATE_HZ, 100);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(rate), USUAL_RATE_HZ);
    gtk_accessible_update_property(GTK_ACCESSIBLE(rate), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Sample rate"), -1);
    GtkEditable *text = gtk_editable_get_delegate(GTK_EDITABLE(rate));
    gtk_text_set_activates_default(GTK_TEXT(text), TRUE);
    adw_message_dialog_set_extra_child(dialog, rate);
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "use", _("_Use This Rate"),
                                     NULL);
    adw_message_dialog_set_response_appearance(dialog, "use", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "use");
    g_object_set_data_full(G_OBJECT(dialog), OWNER_KEY, g_object_ref(owner), g_object_unref);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), given);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(rate);
    return true;
}
