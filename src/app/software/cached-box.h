/* GTK's software renderer draws every glyph, icon and shadow of the window for each frame, however
 * little has changed. These widgets cache their children as one picture until those change. With a
 * graphics card they draw as usual. */
#pragma once

#include <gtk/gtk.h>

/* Set it as a widget class's `snapshot` to cache that widget's children. */
void ur_cached_snapshot(GtkWidget *widget, GtkSnapshot *snapshot);

/* A box that does so, for templates. */
#define UR_TYPE_CACHED_BOX (ur_cached_box_get_type())
G_DECLARE_FINAL_TYPE(UrCachedBox, ur_cached_box, UR, CACHED_BOX, GtkBox)
