/* A plot's place on the surface, with the grid, numbers and labels around it. */
#pragma once

#include "plot/canvas.h"
#include "plot/ticks.h"
#include "plot/view.h"

typedef struct {
    UrRect cell; /* the frame with all that surrounds it */
    UrFrame frame;
    UrTicks x_ticks, y_ticks;
    bool x_numbered;     /* false where the plot below has the same axis */
    double y_label_x;    /* the left edge of the y label */
    UrRange y_label_run; /* the heights between which it is centred; unset for no label */
} UrAxes;

/* Shares `area` out among the figure's plots. */
void ur_axes_arrange(UrAxes *axes, const UrCanvas *canvas, const UrFigure *figure,
                     const UrView *view, UrRect area);

/* What lies behind the data, and what lies around them. */
void ur_axes_draw_grid(const UrAxes *axes, const UrCanvas *canvas);
void ur_axes_draw_labels(const UrAxes *axes, const UrCanvas *canvas, const UrPlot *plot);

/* "Time (ms)", shortened as far as it must be to fit into `format.max_width`. */
void ur_axis_draw_label(const UrCanvas *canvas, const UrAxis *axis, UrUnit unit, double x, double y,
                        UrTextFormat format);
