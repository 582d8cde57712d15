/* One thread that builds and draws figures, so that the main thread never does. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

typedef void (*UrPaintStep)(void *data);

/* Runs `work` on the painter's thread, in the order of arrival, and then `done` on the main one. */
void ur_painter_submit(UrPaintStep work, UrPaintStep done, void *data);

/* A clear picture of so many logical pixels to draw on, and what becomes of it. The second takes
 * `cr` over, and returns NULL if the size was too great. Both are for any thread. */
cairo_t *ur_picture_begin(int width, int height, int scale);
GdkTexture *ur_picture_end(cairo_t *cr);

/* Whether a mapped widget is drawn without the graphics card. */
bool ur_is_drawn_in_software(GtkWidget *widget);

/* The picture as a node. GTK's software renderer converts every texture in the window anew for each
 * frame, pixel by pixel, so for that one the node holds the cairo surface itself. */
GskRenderNode *ur_picture_end_as_node(cairo_t *cr, int width, int height, bool software);
