/* New, open and save for a window, none of which loses unsaved work without asking. */
#pragma once

#include "app/window.h"

/* Adds the actions, drops, recovery and the question on closing. `recent` is a part of the menu of
 * `button`, and is filled whenever that opens. */
void ur_document_attach(UrWindow *window, GtkMenuButton *button, GMenu *recent);

/* The one to open as a scene; NULL if they are recordings, folders or tables. They end with NULL.
 */
const char *ur_scene_among(const char *const *paths);
/* A scene replaces the window's; anything else goes to the import dialog. */
void ur_document_open(UrWindow *window, const char *const *paths);
/* Makes a valid `scene` a new, untitled document of the window under `dialog`, and closes the
 * dialog. If the user keeps unsaved changes instead, the dialog stays. */
void ur_document_import(GtkWindow *dialog, const UrScene *scene);
