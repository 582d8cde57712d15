/* The settings of a scene's recordings: for the whole set, for the session's pair, and for the
 * source's pulse. Each change is one step to undo. */
#pragma once

#include <adwaita.h>

#include "app/session.h"

#define UR_TYPE_CONDITIONING_PANEL (ur_conditioning_panel_get_type())
G_DECLARE_FINAL_TYPE(UrConditioningPanel, ur_conditioning_panel, UR, CONDITIONING_PANEL, GtkBox)

void ur_conditioning_panel_set_session(UrConditioningPanel *self, UrSession *session);

/* Shows the session's settings, and what was found in the set and in its pair; either may be NULL.
 * Nothing is kept. */
void ur_conditioning_panel_show(UrConditioningPanel *self, const UrRecordings *recordings,
                                const UrPairReport *report);
