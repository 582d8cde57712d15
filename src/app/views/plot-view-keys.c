#include "app/views/input.h"
#include "app/views/plot-view-private.h"

enum { CURSOR_STEPS = 50, PAN_STEPS = 8 };
static const double VERTICAL_ZOOM = 1.5;

static UrRect current_area(UrPlotView *self)
{
    return ur_figure_area_layout(UR_FIGURE_AREA(self))
        ->frames[ur_plot_view_current_plot(self)]
        .area;
}

static void announce(UrPlotView *self)
{
    const UrReadout readout = ur_plot_view_read(self);
    if (readout.plot < 0)
        return;
    g_autofree char *text = ur_readout_to_text(&readout);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text,
                                   -1);
}

static void centre_cursor(UrPlotView *self, UrRect area)
{
    ur_plot_view_move_cursor(self, area.x + area.width / 2, area.y + area.height / 2);
}

/* Only on a map or a polar plot does the cursor's height matter; elsewhere, up and down go from
 * one plot of the figure to the next. */
static void step_cursor(UrPlotView *self, int right, int up, bool fine)
{
    const UrLayout *layout = ur_figure_area_layout(UR_FIGURE_AREA(self));
    const int current = ur_plot_view_current_plot(self);
    const UrPlot *plot = &ur_figure_area_figure(UR_FIGURE_AREA(self))->plots[current];
    const UrRect area = current_area(self);
    if (!self->has_cursor) {
        centre_cursor(self, area);
    } else if (up != 0 && !plot->map && !plot->polar) {
        centre_cursor(self, layout->frames[(current + layout->count - up) % layout->count].area);
    } else {
        const double step = fine ? 1 : area.width / CURSOR_STEPS;
        ur_plot_view_move_cursor(
            self, CLAMP(self->cursor_x + right * step, area.x + 0.5, area.x + area.width - 0.5),
            CLAMP(self->cursor_y - up * step, area.y + 0.5, area.y + area.height - 0.5));
    }
    announce(self);
}

static bool on_command(UrPlotView *self, guint key)
{
    switch (key) {
    case GDK_KEY_Page_Up:
    case GDK_KEY_Page_Down:
        ur_plot_view_zoom(self, 1, key == GDK_KEY_Page_Up ? VERTICAL_ZOOM : 1 / VERTICAL_ZOOM);
        return true;
    case GDK_KEY_Return:
    case GDK_KEY_KP_Enter:
        return ur_plot_view_pick(self);
    case GDK_KEY_Escape: {
        const bool was_dragging = self->drag != UR_PLOT_IDLE;
        self->drag = UR_PLOT_IDLE;
        ur_plot_view_hide_cursor(self);
        return was_dragging;
    }
    default:
        return false;
    }
}

static gboolean on_key(UrPlotView *self, guint key, guint code, GdkModifierType held)
{
    if (ur_plot_view_current_plot(self) < 0 || (held & GDK_ALT_MASK))
        return FALSE;
    int right, up;
    if (ur_key_direction(key, &right, &up)) {
        const UrRect area = current_area(self);
        if (held & GDK_SHIFT_MASK)
            ur_plot_view_pan(self, -right * area.width / PAN_STEPS, up * area.height / PAN_STEPS);
        else
            step_cursor(self, right, up, held & GDK_CONTROL_MASK);
        return TRUE;
    }
    if (held & GDK_CONTROL_MASK)
        return FALSE;
    const double factor = ur_key_zoom_factor(key);
    if (isnan(factor))
        return on_command(self, key);
    if (factor > 0)
        ur_plot_view_zoom(self, factor, 1);
    else
        ur_figure_area_reset_zoom(UR_FIGURE_AREA(self));
    return TRUE;
}

void ur_plot_view_add_keys(UrPlotView *self)
{
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);

    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(ur_plot_view_hide_cursor), self);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
}
