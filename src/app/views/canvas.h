/* A widget that shows a figure. The figure is built and drawn on the painter's thread, in the
 * desktop's theme and font and at the screen's scale; the main thread only places the picture.
 *
 * The signal "shown" follows each new picture. The boolean property "zoomed" says whether there
 * is anything for ur_canvas_reset_zoom to do. */
#pragma once

#include <gtk/gtk.h>

#include "plot/view.h"

#define UR_TYPE_CANVAS (ur_canvas_get_type())
G_DECLARE_DERIVABLE_TYPE(UrCanvas, ur_canvas, UR, CANVAS, GtkWidget)

struct _UrCanvasClass {
    GtkWidgetClass parent_class;
    /* What follows the pointer, laid over the picture so that the figure is not drawn again. */
    bool (*has_overlay)(UrCanvas *self);
    void (*draw_overlay)(UrCanvas *self, const UrStyle *style, cairo_t *cr);
    void (*reset_zoom)(UrCanvas *self);
};

/* Takes a reference. NULL shows nothing. */
void ur_canvas_set_figure(UrCanvas *self, const UrFigure *figure);

/* Shows what `build` returns. It runs on another thread, or never if a newer one comes first.
 * `data` is always freed, on either thread. */
typedef UrFigure *(*UrFigureBuilder)(const void *data);
void ur_canvas_build_figure(UrCanvas *self, UrFigureBuilder build, void *data,
                            GDestroyNotify free_data);

/* The figure on screen, or NULL, and where it lies. */
const UrFigure *ur_canvas_figure(UrCanvas *self);
const UrLayout *ur_canvas_layout(UrCanvas *self);
/* Whether the screen has caught up with every change. */
bool ur_canvas_is_drawn(UrCanvas *self);

/* The zoom, which stays when the figure changes. */
const UrView *ur_canvas_view(UrCanvas *self);
void ur_canvas_set_view(UrCanvas *self, const UrView *view);
void ur_canvas_reset_zoom(UrCanvas *self);

/* Whether the figure's title is drawn above it; at first it is not. */
void ur_canvas_set_titled(UrCanvas *self, bool titled);
/* Pales a figure that is out of date. */
void ur_canvas_set_faded(UrCanvas *self, bool faded);

/* For subclasses. */
UrStyle ur_canvas_style(UrCanvas *self);
void ur_canvas_set_zoomed(UrCanvas *self, bool zoomed);
