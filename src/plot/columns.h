/* Paints a jagged line by the pixel columns that it covers: as smooth as cairo's stroke, and many
 * times faster. For raster surfaces only. */
#pragma once

#include "plot/canvas.h"

typedef struct {
    double x, y; /* y is NaN at a gap */
} UrVertex;

/* In the current colour. The vertices run from left to right, and `area` lies on whole pixels. */
void ur_columns_paint(const UrCanvas *canvas, UrRect area, const UrVertex *vertices, size_t count,
                      double line_width);
