/* The responses that an import made from raw recordings, each with what was found in it.
 *
 * The signal "excitation-wanted" says that the user would name the file that was played. */
#pragma once

#include <gtk/gtk.h>

#include "import/plan.h"

#define UR_TYPE_RESPONSE_PANEL (ur_response_panel_get_type())
G_DECLARE_FINAL_TYPE(UrResponsePanel, ur_response_panel, UR, RESPONSE_PANEL, GtkBox)

/* Keeps its own references to the plan's responses. */
void ur_response_panel_set_plan(UrResponsePanel *self, const UrImportPlan *plan);
