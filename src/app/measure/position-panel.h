/* Where an import's points stand: typed, dragged, in a pattern, or found from the arrival times.
 *
 * The signal "changed" follows each change that the user makes. */
#pragma once

#include <adwaita.h>

#include "import/build.h"

#define UR_TYPE_POSITION_PANEL (ur_position_panel_get_type())
G_DECLARE_FINAL_TYPE(UrPositionPanel, ur_position_panel, UR, POSITION_PANEL, GtkBox)

/* Borrows `plan` until the next call, which starts afresh. */
void ur_position_panel_set_plan(UrPositionPanel *self, UrImportPlan *plan);
/* Call it before each build. Puts all that is set here into the plan, or fails on a mistyping. */
bool ur_position_panel_apply(UrPositionPanel *self, GError **error);
/* Shows where the build has put the points. */
void ur_position_panel_annotate(UrPositionPanel *self, const UrImported *imported);
