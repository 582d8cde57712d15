/* Fits the model to the session's recordings, shows what came of it, and applies it as one step. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

void ur_calibrate_dialog_present(GtkWindow *parent, UrSession *session);
