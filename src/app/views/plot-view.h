/* A figure area in which plots zoom, pan and read out their values, by pointer and by keyboard.
 * Give it a figure with ur_figure_area_set_figure(UR_FIGURE_AREA(view), figure). For a template,
 * call g_type_ensure(UR_TYPE_PLOT_VIEW) in class_init.
 *
 * Signals:
 *   view-changed  the user has zoomed or panned
 *   picked        with a double: the user has chosen this x, if the view is pickable */
#pragma once

#include "app/views/figure-area.h"

#define UR_TYPE_PLOT_VIEW (ur_plot_view_get_type())
G_DECLARE_FINAL_TYPE(UrPlotView, ur_plot_view, UR, PLOT_VIEW, UrFigureArea)

void ur_plot_view_set_pickable(UrPlotView *self, bool pickable);

/* Takes the range of each linked axis that `source` has, for this figure and later ones. */
void ur_plot_view_follow(UrPlotView *self, UrPlotView *source);
