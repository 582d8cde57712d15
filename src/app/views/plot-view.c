#include <glib/gi18n.h>

#include "app/views/plot-view-private.h"
#include "app/widgets.h"

G_DEFINE_FINAL_TYPE(UrPlotView, ur_plot_view, UR_TYPE_FIGURE_AREA)

static const double THIN_BOX_PIXELS = 14;

static guint view_changed_signal, picked_signal;

void ur_plot_view_set_pickable(UrPlotView *self, bool pickable)
{
    self->pickable = pickable;
}

UrLayout ur_plot_view_layout(UrPlotView *self)
{
    UrFigureArea *base = UR_FIGURE_AREA(self);
    const UrFigure *figure = ur_figure_area_figure(base);
    UrLayout layout = *ur_figure_area_layout(base);
    for (size_t n = 0; n < layout.count && !ur_figure_area_is_drawn(base); n++) {
        layout.frames[n].x = ur_view_x(ur_figure_area_view(base), figure, n);
        layout.frames[n].y = ur_view_y(ur_figure_area_view(base), figure, n);
    }
    return layout;
}

int ur_plot_view_current_plot(UrPlotView *self)
{
    const UrLayout *layout = ur_figure_area_layout(UR_FIGURE_AREA(self));
    if (self->has_cursor)
        return ur_layout_find(layout, self->cursor_x, self->cursor_y);
    return layout->count > 0 ? 0 : -1;
}

static bool has_link(const UrFigure *figure, UrLink link)
{
    for (size_t n = 0; figure && n < figure->plot_count; n++)
        if (figure->plots[n].x.link == link)
            return true;
    return false;
}

static bool same_x(const UrView *a, const UrView *b)
{
    for (size_t n = 0; n < UR_MAX_PLOTS; n++) {
        const double tolerance = 1e-6 * fabs(a->x[n].max - a->x[n].min);
        if (fabs(a->x[n].min - b->x[n].min) > tolerance ||
            fabs(a->x[n].max - b->x[n].max) > tolerance)
            return false;
    }
    return true;
}

/* Also called for each new figure, whose time axis may have another origin. */
static void apply_links(UrPlotView *self)
{
    UrFigureArea *base = UR_FIGURE_AREA(self);
    const UrFigure *figure = ur_figure_area_figure(base);
    UrView view = *ur_figure_area_view(base);
    for (UrLink link = UR_LINK_NONE + 1; link < UR_LINK_COUNT; link++)
        if (has_link(figure, link))
            ur_view_set_link(&view, figure, link, self->links[link]);
    if (!same_x(&view, ur_figure_area_view(base)))
        ur_figure_area_set_view(base, &view);
}

void ur_plot_view_follow(UrPlotView *self, UrPlotView *source)
{
    for (UrLink link = UR_LINK_NONE + 1; link < UR_LINK_COUNT; link++)
        if (has_link(ur_figure_area_figure(UR_FIGURE_AREA(source)), link))
            self->links[link] = source->links[link];
    apply_links(self);
}

void ur_plot_view_change(UrPlotView *self, const UrView *view)
{
    const UrFigure *figure = ur_figure_area_figure(UR_FIGURE_AREA(self));
    for (UrLink link = UR_LINK_NONE + 1; link < UR_LINK_COUNT; link++)
        if (has_link(figure, link))
            self->links[link] = ur_view_get_link(view, figure, link);
    ur_figure_area_set_view(UR_FIGURE_AREA(self), view);
    g_signal_emit(self, view_changed_signal, 0);
}

void ur_plot_view_zoom(UrPlotView *self, double x_factor, double y_factor)
{
    const int plot = ur_plot_view_current_plot(self);
    if (plot < 0)
        return;
    const UrLayout layout = ur_plot_view_layout(self);
    const UrRect area = layout.frames[plot].area;
    const double x = self->has_cursor ? self->cursor_x : area.x + area.width / 2;
    const double y = self->has_cursor ? self->cursor_y : area.y + area.height / 2;
    UrView view = *ur_figure_area_view(UR_FIGURE_AREA(self));
    ur_view_zoom(&view, ur_figure_area_figure(UR_FIGURE_AREA(self)), &layout, plot,
                 CLAMP(x, area.x, area.x + area.width), CLAMP(y, area.y, area.y + area.height),
                 x_factor, y_factor);
    ur_plot_view_change(self, &view);
}

void ur_plot_view_pan(UrPlotView *self, double dx, double dy)
{
    const int plot = ur_plot_view_current_plot(self);
    if (plot < 0)
        return;
    const UrLayout layout = ur_plot_view_layout(self);
    UrView view = *ur_figure_area_view(UR_FIGURE_AREA(self));
    ur_view_pan(&view, ur_figure_area_figure(UR_FIGURE_AREA(self)), &layout, plot, dx, dy);
    ur_plot_view_change(self, &view);
}

UrReadout ur_plot_view_read(UrPlotView *self)
{
    const UrFigure *figure = ur_figure_area_figure(UR_FIGURE_AREA(self));
    if (!figure || !self->has_cursor)
        return (UrReadout){.plot = -1};
    return ur_figure_read(figure, ur_figure_area_layout(UR_FIGURE_AREA(self)), self->cursor_x,
                          self->cursor_y);
}

bool ur_plot_view_pick(UrPlotView *self)
{
    const UrReadout readout = ur_plot_view_read(self);
    if (!self->pickable || readout.plot < 0)
        return false;
    g_signal_emit(self, picked_signal, 0, readout.x);
    return true;
}

void ur_plot_view_move_cursor(UrPlotView *self, double x, double y)
{
    self->has_cursor = true;
    self->cursor_x = x;
    self->cursor_y = y;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void ur_plot_view_hide_cursor(UrPlotView *self)
{
    self->has_cursor = false;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

UrRect ur_plot_view_box(UrPlotView *self)
{
    const int plot = ur_layout_find(&self->start_layout, self->start_x, self->start_y);
    const UrRect area = self->start_layout.frames[plot].area;
    const double x = CLAMP(self->cursor_x, area.x, area.x + area.width);
    const double y = CLAMP(self->cursor_y, area.y, area.y + area.height);
    const UrRect box = {fmin(x, self->start_x), fmin(y, self->start_y), fabs(x - self->start_x),
                        fabs(y - self->start_y)};
    if (fmin(box.width, box.height) >= THIN_BOX_PIXELS)
        return box;
    return box.width >= box.height ? (UrRect){box.x, area.y, box.width, area.height}
                                   : (UrRect){area.x, box.y, area.width, box.height};
}

static bool has_overlay(UrFigureArea *base)
{
    const UrPlotView *self = UR_PLOT_VIEW(base);
    return self->has_cursor && self->drag != UR_PLOT_PANNING;
}

static void draw_overlay(UrFigureArea *base, const UrStyle *style, cairo_t *cr)
{
    UrPlotView *self = UR_PLOT_VIEW(base);
    if (self->drag == UR_PLOT_BOXING) {
        const UrRect box = ur_plot_view_box(self);
        cairo_rectangle(cr, floor(box.x) + 0.5, floor(box.y) + 0.5, round(box.width),
                        round(box.height));
        ur_style_set_source(style, cr, UR_INK_BLUE, 0.15);
        cairo_fill_preserve(cr);
        ur_style_set_source(style, cr, UR_INK_BLUE, 1);
        cairo_set_line_width(cr, 1);
        cairo_stroke(cr);
        return;
    }
    const UrReadout readout = ur_plot_view_read(self);
    if (readout.plot >= 0)
        ur_readout_draw(&readout, ur_figure_area_layout(base), style, cr);
}

static void reset_zoom(UrFigureArea *base)
{
    ur_plot_view_change(UR_PLOT_VIEW(base), &(UrView){0});
}

static void on_shown(UrPlotView *self)
{
    const UrFigure *figure = ur_figure_area_figure(UR_FIGURE_AREA(self));
    if (!figure)
        return;
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   figure->title, -1);
    apply_links(self);
}

static void ur_plot_view_class_init(UrPlotViewClass *class)
{
    UrFigureAreaClass *base = UR_FIGURE_AREA_CLASS(class);
    base->has_overlay = has_overlay;
    base->draw_overlay = draw_overlay;
    base->reset_zoom = reset_zoom;
    view_changed_signal = ur_signal_new("view-changed", UR_TYPE_PLOT_VIEW);
    picked_signal = g_signal_new("picked", UR_TYPE_PLOT_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_DOUBLE);
}

static void ur_plot_view_init(UrPlotView *self)
{
    gtk_accessible_update_property(
        GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
        _("The arrow keys read out values; plus and minus zoom, and 0 shows all again."), -1);
    g_signal_connect(self, "shown", G_CALLBACK(on_shown), NULL);
    ur_plot_view_add_pointer(self);
    ur_plot_view_add_keys(self);
}
