/* The window's size and layout, from one run to the next. */
#include "app/state.h"
#include "app/window-private.h"

#define STATE_FILE "window.ini"
#define GROUP "window"

enum { LEAST_SIZE = 300, GREATEST_SIZE = 16384 };

static void save(UrWindow *self)
{
    g_autoptr(GKeyFile) state = g_key_file_new();
    int width = 0, height = 0;
    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    g_key_file_set_integer(state, GROUP, "width", width);
    g_key_file_set_integer(state, GROUP, "height", height);
    g_key_file_set_boolean(state, GROUP, "maximised", gtk_window_is_maximized(GTK_WINDOW(self)));
    g_key_file_set_boolean(state, GROUP, "hides-scores", !gtk_widget_get_visible(self->scores));
    g_key_file_set_boolean(state, GROUP, "hides-controls",
                           !adw_flap_get_reveal_flap(self->flap) &&
                               !adw_flap_get_folded(self->flap));
    ur_pane_grid_save(ur_window_panes(self), state);
    ur_state_save(STATE_FILE, state);
}

static bool is_size(int pixels)
{
    return pixels >= LEAST_SIZE && pixels <= GREATEST_SIZE;
}

void ur_window_remember(UrWindow *self)
{
    g_autoptr(GKeyFile) state = ur_state_load(STATE_FILE);
    const int width = g_key_file_get_integer(state, GROUP, "width", NULL);
    const int height = g_key_file_get_integer(state, GROUP, "height", NULL);
    if (is_size(width) && is_size(height))
        gtk_window_set_default_size(GTK_WINDOW(self), width, height);
    if (g_key_file_get_boolean(state, GROUP, "maximised", NULL))
        gtk_window_maximize(GTK_WINDOW(self));
    if (g_key_file_get_boolean(state, GROUP, "hides-scores", NULL))
        gtk_widget_set_visible(self->scores, FALSE);
    if (g_key_file_get_boolean(state, GROUP, "hides-controls", NULL))
        adw_flap_set_reveal_flap(self->flap, FALSE);
    ur_pane_grid_restore(ur_window_panes(self), state);
    /* By then the window has left the screen, so nobody waits for the disk. */
    g_signal_connect(self, "unrealize", G_CALLBACK(save), NULL);
}
