#pragma once

#include "plot/canvas.h"
#include "plot/view.h"

/* The caller clips to the frame. */
void ur_heat_map_draw(const UrCanvas *canvas, const UrFrame *frame, const UrHeatMap *map);

/* The colour bar stands to the right of the frame. */
double ur_heat_map_bar_width(const UrCanvas *canvas, const UrHeatMap *map);
void ur_heat_map_draw_bar(const UrCanvas *canvas, const UrFrame *frame, const UrHeatMap *map);

/* Of the cell that holds this point; NaN outside. */
double ur_heat_map_value(const UrHeatMap *map, double x, double y);
