/* Without a graphics card, redrawing the score table and every pane at once would overrun a frame.
 * Large changes therefore take turns, in the order in which they were asked for. */
#pragma once

#include <gtk/gtk.h>

typedef void (*UrTurn)(GtkWidget *widget);

/* Calls `turn` before the first frame that has room to redraw the widget, whose every pixel costs
 * `effort` times that of a picture. That is at once if it is out of sight, or a card draws it. */
void ur_take_turn(GtkWidget *widget, double effort, UrTurn turn);
