#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

/* Offers to locate the scene's missing recordings. Does nothing if none is missing. */
void ur_locate_prompt_present(GtkWindow *parent, UrSession *session);
