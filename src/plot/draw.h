/* The one drawing routine, for the screen and for export. Safe from any thread. */
#pragma once

#include "plot/view.h"

/* Draws from (0, 0). `view` may be NULL. Returns where the plots lie. It is fastest on an image
 * surface, and takes the resolution from that surface's device scale and cairo's matrix. */
UrLayout ur_figure_draw(const UrFigure *figure, const UrView *view, const UrStyle *style,
                        cairo_t *cr, double width, double height);
