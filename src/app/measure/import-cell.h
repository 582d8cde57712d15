/* One pair of the import grid: a button that names its recordings, and lets the user change them.
 *
 * The signal "changed" follows each change to the plan. */
#pragma once

#include <adwaita.h>

#include "import/build.h"

#define UR_TYPE_IMPORT_CELL (ur_import_cell_get_type())
G_DECLARE_FINAL_TYPE(UrImportCell, ur_import_cell, UR, IMPORT_CELL, AdwBin)

/* `plan` must outlive the cell. */
GtkWidget *ur_import_cell_new(UrImportPlan *plan, size_t speaker, size_t microphone);

/* Shows the plan again, and what `imported` found in it; that may be NULL. */
void ur_import_cell_update(UrImportCell *self, const UrImported *imported);
