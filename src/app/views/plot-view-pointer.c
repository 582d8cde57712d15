#include "app/views/input.h"
#include "app/views/plot-view-private.h"

static const double PAN_PIXELS_PER_NOTCH = 40, LEAST_BOX_PIXELS = 4;

static bool left_of_axes(UrPlotView *self)
{
    const int plot = ur_plot_view_current_plot(self);
    return plot >= 0 &&
           self->cursor_x < ur_figure_area_layout(UR_FIGURE_AREA(self))->frames[plot].area.x;
}

static void on_motion(UrPlotView *self, double x, double y)
{
    /* GTK repeats the last motion after each layout, which would undo the arrow keys' work. */
    if (self->has_cursor && x == self->pointer_x && y == self->pointer_y)
        return;
    self->pointer_x = x;
    self->pointer_y = y;
    ur_plot_view_move_cursor(self, x, y);
    const bool over_plot = ur_plot_view_read(self).plot >= 0;
    ur_pointer_set_shape(self, self->drag == UR_PLOT_PANNING ? "grabbing"
                               : !over_plot                  ? NULL
                               : self->pickable              ? "pointer"
                                                             : "crosshair");
}

static gboolean on_scroll(UrPlotView *self, double dx, double dy, GtkEventController *controller)
{
    if (ur_plot_view_current_plot(self) < 0)
        return FALSE;
    const GdkModifierType held = gtk_event_controller_get_current_event_state(controller);
    const double factor = ur_pointer_zoom_factor(controller, dy);
    if (fabs(dx) > fabs(dy))
        ur_plot_view_pan(self, -PAN_PIXELS_PER_NOTCH * ur_pointer_notches(controller, dx), 0);
    else if (held & GDK_CONTROL_MASK)
        ur_plot_view_zoom(self, factor, factor);
    else if ((held & GDK_SHIFT_MASK) || left_of_axes(self))
        ur_plot_view_zoom(self, 1, factor);
    else
        ur_plot_view_zoom(self, factor, 1);
    return TRUE;
}

static void on_drag_begin(UrPlotView *self, double x, double y, GtkGesture *gesture)
{
    if (!ur_pointer_begin_drag(gesture, x, y))
        return;
    ur_plot_view_move_cursor(self, x, y);
    if (ur_plot_view_current_plot(self) < 0)
        return;
    self->start_x = x;
    self->start_y = y;
    self->start_layout = ur_plot_view_layout(self);
    self->start_view = *ur_figure_area_view(UR_FIGURE_AREA(self));
    const bool on_an_axis = ur_plot_view_read(self).plot < 0;
    self->drag = on_an_axis || ur_pointer_pans(gesture) ? UR_PLOT_PANNING : UR_PLOT_PRESSED;
}

/* A new result may have replaced the figure since the drag began. */
static int dragged_plot(UrPlotView *self)
{
    if (ur_figure_area_layout(UR_FIGURE_AREA(self))->count != self->start_layout.count)
        return -1;
    return ur_layout_find(&self->start_layout, self->start_x, self->start_y);
}

static void on_drag_update(UrPlotView *self, double dx, double dy)
{
    const int plot = dragged_plot(self);
    if (self->drag == UR_PLOT_IDLE || plot < 0)
        return;
    ur_plot_view_move_cursor(self, self->start_x + dx, self->start_y + dy);
    if (self->drag == UR_PLOT_PRESSED && hypot(dx, dy) > UR_CLICK_PIXELS)
        self->drag = UR_PLOT_BOXING;
    if (self->drag == UR_PLOT_PANNING) {
        UrView view = self->start_view;
        ur_view_pan(&view, ur_figure_area_figure(UR_FIGURE_AREA(self)), &self->start_layout, plot,
                    dx, dy);
        ur_plot_view_change(self, &view);
    }
}

static void on_drag_end(UrPlotView *self)
{
    const int plot = dragged_plot(self);
    if (self->drag == UR_PLOT_PRESSED)
        ur_plot_view_pick(self);
    if (self->drag == UR_PLOT_BOXING && plot >= 0) {
        const UrRect box = ur_plot_view_box(self);
        UrView view = self->start_view;
        if (fmin(box.width, box.height) >= LEAST_BOX_PIXELS)
            ur_view_show(&view, ur_figure_area_figure(UR_FIGURE_AREA(self)), &self->start_layout,
                         plot, box);
        ur_plot_view_change(self, &view);
    }
    self->drag = UR_PLOT_IDLE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_drag_cancel(UrPlotView *self)
{
    self->drag = UR_PLOT_IDLE;
}

static void on_released(UrPlotView *self, int presses)
{
    if (presses == 2 && !self->pickable)
        ur_figure_area_reset_zoom(UR_FIGURE_AREA(self));
}

void ur_plot_view_add_pointer(UrPlotView *self)
{
    ur_pointer_attach(GTK_WIDGET(self), &(UrPointerHandlers){
                                            .motion = G_CALLBACK(on_motion),
                                            .leave = G_CALLBACK(ur_plot_view_hide_cursor),
                                            .scroll = G_CALLBACK(on_scroll),
                                            .drag_begin = G_CALLBACK(on_drag_begin),
                                            .drag_update = G_CALLBACK(on_drag_update),
                                            .drag_end = G_CALLBACK(on_drag_end),
                                            .drag_cancel = G_CALLBACK(on_drag_cancel),
                                            .released = G_CALLBACK(on_released),
                                        });
}
