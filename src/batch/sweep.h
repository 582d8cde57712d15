/* The scores of every combination of some scene values, as CSV. */
#pragma once

#include <stdio.h>

#include "core/progress.h"
#include "scene/scene.h"

enum { UR_MAX_SWEEP_SCENES = 100000 };

typedef struct UrSweep UrSweep;

/* `variations` are "section.key=values" (see batch/values.h), NULL-terminated. Every combination
 * is validated here, before any work. `output`, if not NULL, must be none of their inputs. */
UrSweep *ur_sweep_new(const UrScene *scene, const char *const *variations, const char *output,
                      GError **error);
void ur_sweep_free(UrSweep *sweep);

/* Scores every combination, with a row for each row of scores or for their mean. `journal`, if not
 * NULL, gets the CSV as it is computed, so that it outlasts a program that is killed. */
bool ur_sweep_run(UrSweep *sweep, bool means, FILE *journal, const UrProgress *progress,
                  GError **error);

/* The combinations that were finished, also by a run that failed; the last variation changes
 * fastest. */
char *ur_sweep_csv(const UrSweep *sweep);
size_t ur_sweep_finished(const UrSweep *sweep);
size_t ur_sweep_count(const UrSweep *sweep);

/* What the runs warned of, each sentence once. */
const GPtrArray *ur_sweep_warnings(const UrSweep *sweep);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrSweep, ur_sweep_free)
