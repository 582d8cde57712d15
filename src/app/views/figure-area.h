/* A widget that shows a figure. The figure is built and drawn on the drawing thread, in the
 * desktop's theme and font and at the screen's scale; the main thread only places the picture.
 *
 * The signal "shown" follows each new picture. The boolean property "zoomed" says whether there
 * is anything for ur_figure_area_reset_zoom to do. */
#pragma once

#include <gtk/gtk.h>

#include "plot/view.h"

#define UR_TYPE_FIGURE_AREA (ur_figure_area_get_type())
G_DECLARE_DERIVABLE_TYPE(UrFigureArea, ur_figure_area, UR, FIGURE_AREA, GtkWidget)

struct _UrFigureAreaClass {
    GtkWidgetClass parent_class;
    /* What follows the pointer, laid over the picture so that the figure is not drawn again.
     * Both may be NULL. */
    bool (*has_overlay)(UrFigureArea *self);
    void (*draw_overlay)(UrFigureArea *self, const UrStyle *style, cairo_t *cr);
    void (*reset_zoom)(UrFigureArea *self);
};

/* Takes a reference. NULL shows nothing. */
void ur_figure_area_set_figure(UrFigureArea *self, const UrFigure *figure);

/* Shows what `build` returns. It runs on another thread, or never if a newer one comes first.
 * `data` is always freed, on either thread. */
typedef UrFigure *(*UrFigureBuilder)(const void *data);
void ur_figure_area_build_figure(UrFigureArea *self, UrFigureBuilder build, void *data,
                                 GDestroyNotify free_data);

/* Forgets the figure and its zoom at once. */
void ur_figure_area_clear(UrFigureArea *self);

/* The figure on screen, or NULL, and where it lies. */
const UrFigure *ur_figure_area_figure(UrFigureArea *self);
const UrLayout *ur_figure_area_layout(UrFigureArea *self);
/* Whether the screen has caught up with every change. */
bool ur_figure_area_is_drawn(UrFigureArea *self);

/* The zoom, which stays when the figure changes. */
const UrView *ur_figure_area_view(UrFigureArea *self);
void ur_figure_area_reset_zoom(UrFigureArea *self);

/* Pales a figure that is out of date. */
void ur_figure_area_set_faded(UrFigureArea *self, bool faded);

/* For subclasses. */
UrStyle ur_figure_area_style(UrFigureArea *self);
void ur_figure_area_set_view(UrFigureArea *self, const UrView *view);
void ur_figure_area_set_zoomed(UrFigureArea *self, bool zoomed);
