#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

/* Two menus, for the loudspeaker and the microphone that the panes show. */
GtkWidget *ur_shown_pair_new(UrSession *session);
