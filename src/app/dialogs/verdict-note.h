#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

/* Keeps the label on the verdict of the session's result, in words; as a warning if the filters
 * harm. It is hidden while the result is not that of the scene. */
void ur_verdict_note_bind(GtkLabel *label, UrSession *session);
