/* The table of room parameters: by Sabine, simulated and measured. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

void ur_acoustics_dialog_present(GtkWindow *parent, UrSession *session);
