/* Saving a window's scene, and asking before its changes are dropped. */
#pragma once

#include "app/window.h"

/* What to do once the scene is saved or its changes are given up. */
typedef void (*UrSequel)(UrWindow *window, void *data);

/* Asks for a file if there is none yet, or with `as_new`. */
void ur_save(UrWindow *window, bool as_new);
/* Runs `sequel` at once if nothing is unsaved; otherwise after the user has saved or discarded.
 * `free_data` may be NULL. It is called even if the sequel never runs. */
void ur_guard_unsaved(UrWindow *window, UrSequel sequel, void *data, GDestroyNotify free_data);
bool ur_is_saving(UrWindow *window);
