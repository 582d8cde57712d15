/* Plays a sound dry, through the room, and through filter and room. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

void ur_listen_dialog_present(GtkWindow *parent, UrSession *session);
