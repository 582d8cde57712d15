/* Filters an audio file into loudspeaker feeds. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

void ur_render_dialog_present(GtkWindow *parent, UrSession *session);
