/* Positions that the user gives without a table. They count from the imported scene's origin, and
 * win over any table or base scene. */
#pragma once

#include "import/patterns.h"
#include "import/plan.h"

/* A position of NaN takes it back. */
void ur_import_set_position(UrImportPlan *plan, UrPointKind kind, size_t index, UrVector position);

/* Places the used microphones in order. The listener looks along x or y, whichever points more
 * nearly at the front loudspeakers. A `spacing` of NaN is the pattern's usual one. */
void ur_import_place_pattern(UrImportPlan *plan, UrPattern pattern, UrVector centre,
                             double spacing);

/* Three lengths, in any way that a table may give them. */
bool ur_import_parse_position(const char *text, UrVector *position, GError **error);
