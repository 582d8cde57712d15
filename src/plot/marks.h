#pragma once

#include "plot/canvas.h"
#include "plot/view.h"

/* Spans, lines and circles, which lie behind the data. The caller clips to the frame. */
void ur_marks_draw_behind(const UrCanvas *canvas, const UrFrame *frame, const UrPlot *plot);
void ur_marks_draw_points(const UrCanvas *canvas, const UrFrame *frame, const UrPlot *plot);
