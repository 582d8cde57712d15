/* Bringing unsaved work through a crash. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

/* Keeps a draft of the session while it has unsaved changes, until the window closes. */
void ur_recovery_watch(GtkWindow *window, UrSession *session);

/* If a crash left a draft, asks whether to load it into this window, which is being watched.
 * Returns whether it asks. */
bool ur_recovery_offer(GtkWindow *window);
