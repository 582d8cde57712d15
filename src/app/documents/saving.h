/* Saving a window's scene, and asking before its changes are dropped. */
#pragma once

#include "app/window.h"

/* What to do once the scene is safe. `argument` is NULL or a copy of what was passed. */
typedef void (*UrSequel)(UrWindow *window, const char *argument);

/* Asks for a file if there is none yet, or with `as_new`. */
void ur_save(UrWindow *window, bool as_new);
/* Runs `sequel` at once if nothing is unsaved; otherwise after the user has saved or discarded. */
void ur_guard_unsaved(UrWindow *window, UrSequel sequel, const char *argument);
