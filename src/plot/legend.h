/* The legend and the figure's note, in a band above the plots, where they can cover no data. */
#pragma once

#include "plot/canvas.h"
#include "plot/figure.h"

/* Draws at the top of `area` and returns the height that it took. */
double ur_legend_draw(const UrCanvas *canvas, const UrFigure *figure, UrRect area);
