/* Deciding which file and channel belongs to which pair. */
#pragma once

#include "import/plan.h"

/* Replaces the plan's points and entries: by its table if that names the files, otherwise by their
 * names and channels. Then orients it. */
void ur_import_propose(UrImportPlan *plan);

/* While the plan is a guess, swaps it if the positions speak for that: by how many there are of
 * each kind, or else by when the direct sounds arrive. Reads some of the recordings. */
void ur_import_orient(UrImportPlan *plan);

/* For when new positions have come. Leaves alone a plan that is not a guess. */
void ur_import_reconsider(UrImportPlan *plan);
