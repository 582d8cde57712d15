/* Deciding which file and channel belongs to which pair. */
#pragma once

#include "import/plan.h"

/* Replaces the plan's points and entries: by its table if that names the files, otherwise by their
 * names and channels. Then orients it. */
void ur_import_propose(UrImportPlan *plan);

/* If the plan is a guess, swaps loudspeakers and microphones where the positions then fit better:
 * by their counts, or else by the direct sounds' arrival times. Reads some of the recordings. */
void ur_import_orient(UrImportPlan *plan);

/* Of two plans with the same entries' files and channels, in which every point has a position:
 * negative if the arrival times clearly fit `a` better, by `margin` metres or more; positive if
 * `b`; otherwise 0. */
int ur_import_compare_timing(const UrImportPlan *a, const UrImportPlan *b, double margin);

/* Call after adding positions. Does nothing unless the plan is a guess. */
void ur_import_reconsider(UrImportPlan *plan);
