/* Pictures drawn by cairo, in the form that GTK's renderer shows fastest. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* Begin gives a transparent picture, sized in logical pixels. End destroys `cr`, and returns NULL
 * if the picture was too large. Any thread may call them. */
cairo_t *ur_picture_begin(int width, int height, int scale);
GdkTexture *ur_picture_end(cairo_t *cr);

/* Whether a mapped widget is drawn without the graphics card. */
bool ur_is_drawn_in_software(GtkWidget *widget);

/* Ends the picture as a render node. GTK's software renderer converts every texture again for each
 * frame, pixel by pixel, so with `software` the node holds the cairo surface itself. */
GskRenderNode *ur_picture_end_as_node(cairo_t *cr, int width, int height, bool software);
