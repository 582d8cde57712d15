/* Two lists, for a modal dialog, that choose the session's pair. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

#define UR_TYPE_PAIR_CHOOSER (ur_pair_chooser_get_type())
G_DECLARE_FINAL_TYPE(UrPairChooser, ur_pair_chooser, UR, PAIR_CHOOSER, GtkBox)

/* Call it once. The session must outlive the chooser. */
void ur_pair_chooser_bind(UrPairChooser *self, UrSession *session, bool shows_speaker);
