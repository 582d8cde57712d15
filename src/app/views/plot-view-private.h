#pragma once

#include "app/views/plot-view.h"
#include "plot/readout.h"

typedef enum { UR_PLOT_IDLE, UR_PLOT_PRESSED, UR_PLOT_BOXING, UR_PLOT_PANNING } UrPlotDrag;

struct _UrPlotView {
    UrFigureArea parent;
    bool pickable;
    UrRange links[UR_LINK_COUNT]; /* the ranges of axes that panes share, as last set here or in
                                     another */

    bool has_cursor;
    double cursor_x, cursor_y;
    double pointer_x, pointer_y;

    UrPlotDrag drag;
    double start_x, start_y;
    UrLayout start_layout;
    UrView start_view;
};

/* The layout for the newest zoom, even if it is not yet drawn, so that quick steps accumulate. */
UrLayout ur_plot_view_layout(UrPlotView *self);
/* The one under the cursor, or else the nearest or the first; -1 if there are none. */
int ur_plot_view_current_plot(UrPlotView *self);

/* A change of view that the user has made. */
void ur_plot_view_change(UrPlotView *self, const UrView *view);
/* These act on the current plot, about the cursor. */
void ur_plot_view_zoom(UrPlotView *self, double x_factor, double y_factor);
void ur_plot_view_pan(UrPlotView *self, double dx, double dy);
bool ur_plot_view_pick(UrPlotView *self);

void ur_plot_view_move_cursor(UrPlotView *self, double x, double y);
void ur_plot_view_hide_cursor(UrPlotView *self);
UrReadout ur_plot_view_read(UrPlotView *self);
/* The zoom box dragged so far. A nearly horizontal or vertical one spans the other axis fully. */
UrRect ur_plot_view_box(UrPlotView *self);

void ur_plot_view_add_pointer(UrPlotView *self);
void ur_plot_view_add_keys(UrPlotView *self);
