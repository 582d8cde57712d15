/* Draws a series. However many points share a pixel, their extremes show. */
#pragma once

#include "plot/canvas.h"
#include "plot/view.h"

/* The caller clips to the frame. */
void ur_trace_draw(const UrCanvas *canvas, const UrFrame *frame, const UrSeries *series);
/* Symbols may stand on the frame's edge, so these want no clip. With `samples`, a signal
 * that has no symbol gets a dot for each sample, once they are far enough apart to tell. */
void ur_trace_draw_symbols(const UrCanvas *canvas, const UrFrame *frame, const UrSeries *series,
                           bool samples);

bool ur_frame_holds(const UrFrame *frame, double x_pixel, double y_pixel);
