/* Without a graphics card, redrawing the score table and every pane at once would overrun a frame.
 * Each frame therefore has a budget of pixels, and updates that exceed it wait, in order. */
#pragma once

#include <gtk/gtk.h>

typedef void (*UrWidgetUpdate)(GtkWidget *widget);

/* Calls `update` before the first frame whose budget covers the widget, or at once if the widget is
 * hidden or a card draws it. `cost` is that of one of its pixels, where a picture's costs 1. */
void ur_frame_budget_queue(GtkWidget *widget, double cost, UrWidgetUpdate update);
