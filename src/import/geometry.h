/* The room and the points of an imported scene. */
#pragma once

#include "import/build.h"

/* Sets `indices`, and the scene's points, size and origin where the plan's base does not settle
 * them. What had to be made up is marked as a guess. */
bool ur_import_geometry(UrImported *imported, const UrImportPlan *plan, GError **error);
