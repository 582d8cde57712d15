/* The window's size and layout, from one run to the next. */
#include "app/state.h"
#include "app/window-private.h"

enum { LEAST_SIZE = 300, GREATEST_SIZE = 16384 };

static void save(UrWindow *self, GSettings *settings)
{
    int width = 0, height = 0;
    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    g_settings_set_int(settings, "width", width);
    g_settings_set_int(settings, "height", height);
    g_settings_set_boolean(settings, "maximised", gtk_window_is_maximized(GTK_WINDOW(self)));
    g_settings_set_boolean(settings, "hides-scores", !gtk_widget_get_visible(self->scores));
    g_settings_set_boolean(settings, "hides-controls",
                           !adw_flap_get_reveal_flap(self->flap) &&
                               !adw_flap_get_folded(self->flap));
    g_auto(GStrv) panes = ur_pane_grid_layout(ur_window_panes(self));
    g_settings_set_strv(settings, "panes", (const char *const *)panes);
    g_settings_apply(settings);
}

static bool is_size(int pixels)
{
    return pixels >= LEAST_SIZE && pixels <= GREATEST_SIZE;
}

void ur_window_remember(UrWindow *self)
{
    GSettings *settings = ur_settings_open();
    if (!settings)
        return;
    g_object_set_data_full(G_OBJECT(self), "ur-settings", settings, g_object_unref);
    const int width = g_settings_get_int(settings, "width");
    const int height = g_settings_get_int(settings, "height");
    if (is_size(width) && is_size(height))
        gtk_window_set_default_size(GTK_WINDOW(self), width, height);
    if (g_settings_get_boolean(settings, "maximised"))
        gtk_window_maximize(GTK_WINDOW(self));
    if (g_settings_get_boolean(settings, "hides-scores"))
        gtk_widget_set_visible(self->scores, FALSE);
    if (g_settings_get_boolean(settings, "hides-controls"))
        adw_flap_set_reveal_flap(self->flap, FALSE);
    g_auto(GStrv) panes = g_settings_get_strv(settings, "panes");
    ur_pane_grid_set_layout(ur_window_panes(self), (const char *const *)panes);
    /* Saved once the window has left the screen, so that the write stalls nothing. */
    g_signal_connect(self, "unrealize", G_CALLBACK(save), settings);
}
