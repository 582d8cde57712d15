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
/* Takes a valid `scene` into the window under `dialog`, and closes the dialog. It becomes a new,
 * untitled document, unless it only gives the open scene its first recordings: that is an edit.
 * If the user cancels at the question about unsaved changes, the dialog stays. */
void ur_document_import(GtkWindow *dialog, const UrScene *scene, bool builds_on_open_scene);
