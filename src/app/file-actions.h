/* New, Open and Save, none of which loses unsaved work without asking. The window must have its
 * session attached. */
#pragma once

#include <gtk/gtk.h>

/* Adds the actions, drops, recovery and the question on closing. `recent` is a part of the menu of
 * `button`, and is filled whenever that opens. */
void ur_file_actions_attach(GtkWindow *window, GtkMenuButton *button, GMenu *recent);

/* The path to open as a scene, or NULL if all are recordings, folders or tables. */
const char *ur_scene_among(const char *const *paths);
