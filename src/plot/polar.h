/* A polar plot fills the circle inside its frame. */
#pragma once

#include "plot/canvas.h"
#include "plot/view.h"

void ur_polar_draw(const UrCanvas *canvas, const UrFrame *frame, const UrPlot *plot);

void ur_polar_to_pixels(const UrFrame *frame, double degrees, double value, double *x, double *y);
/* From 0 up to 360. */
double ur_polar_angle(const UrFrame *frame, double x, double y);
