/* SOFA files among the recordings, which bring their own table of positions. */
#pragma once

#include "import/build.h"

/* Gives the plan that table, under what the user's own tables say. Moves to `skipped` the files
 * that hold no room, or lie among other recordings. Does nothing if a table names files. */
bool ur_import_sofa_tables(UrImportPlan *plan, const UrProgress *progress, GError **error);

/* Once the scene has its points: the air and the heads, and what the user should know. */
void ur_import_sofa_details(UrImported *imported, const UrImportPlan *plan);
