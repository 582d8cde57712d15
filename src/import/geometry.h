/* The room and the points of an imported scene. */
#pragma once

#include "import/build.h"

/* Sets `indices` and, unless the plan has a base, the scene's points, size and origin.
 * `has_placeholders` says whether any position had to be made up. */
bool ur_import_geometry(UrImported *imported, const UrImportPlan *plan, bool *has_placeholders,
                        GError **error);
