/* The step of an import that turns raw recordings of sweeps into files of responses. */
#pragma once

#include "core/progress.h"
#include "import/plan.h"

/* Replaces each raw recording among the plan's files by its responses, lists those in
 * `plan->deconvolved`, and takes the excitations out. It does nothing if there are none.
 *
 * `excitation` is the file that was played. If it is NULL, that is looked for among the files, or
 * else estimated. The responses are written to `folder`, or if that is NULL to one in the user's
 * data folder. Where that would replace a different file, "-2" or the like is added to its name. */
bool ur_import_deconvolve(UrImportPlan *plan, const char *excitation, const char *folder,
                          const UrProgress *progress, GError **error);

/* Appends what was found, with the files' names, to an import's notes and warnings. */
void ur_import_tell_deconvolved(const UrImportPlan *plan, GPtrArray *notes, GPtrArray *warnings);
