/* A plan as a grid, with a column for each loudspeaker and a row for each microphone.
 *
 * The signal "changed" follows each change that the user makes to the plan. */
#pragma once

#include <adwaita.h>

#include "import/build.h"

#define UR_TYPE_IMPORT_GRID (ur_import_grid_get_type())
G_DECLARE_FINAL_TYPE(UrImportGrid, ur_import_grid, UR, IMPORT_GRID, GtkGrid)

/* Borrows `plan`, which may be NULL, until the next call. Call it again when its points change. */
void ur_import_grid_set_plan(UrImportGrid *self, UrImportPlan *plan);

/* Shows what building the plan found; NULL clears that. */
void ur_import_grid_annotate(UrImportGrid *self, const UrImported *imported);

/* Such as "Loudspeaker FL". */
char *ur_import_point_title(const UrImportPlan *plan, UrPointKind kind, size_t index);
