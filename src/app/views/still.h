/* GTK's software renderer goes through every glyph, icon and shadow of the window for each frame,
 * however little has changed. A still is a part that is kept as one picture until it changes, which
 * costs next to nothing meanwhile. With a graphics card it is drawn as usual. */
#pragma once

#include <gtk/gtk.h>

/* The `snapshot` of a widget's class, which makes a still of its children. */
void ur_still_snapshot(GtkWidget *widget, GtkSnapshot *snapshot);

/* A box that does so, for templates. */
#define UR_TYPE_STILL_BOX (ur_still_box_get_type())
G_DECLARE_FINAL_TYPE(UrStillBox, ur_still_box, UR, STILL_BOX, GtkBox)
