#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

/* Shows what was found in the scene's recordings and done to them, and lets the user change it. */
void ur_measurements_dialog_present(GtkWindow *parent, UrSession *session);
