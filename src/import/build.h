/* Builds a scene, ready to score, from an import plan. */
#pragma once

#include "import/plan.h"
#include "recordings/recordings.h"

typedef struct {
    UrScene *scene;           /* valid */
    UrRecordings *recordings; /* prepared from `scene` */
    int *indices[2];          /* by UrPointKind: each plan point's index in the scene, or -1 */
    bool can_locate;          /* the plan's `locates_microphones` is worth offering */
    UrFoundCurves curves;     /* the plan's, which the scene does not use yet */
    GPtrArray *deconvolved;   /* the plan's UrDeconvolvedFile */
    /* Translated sentences: what needs the user's attention, and what was found and chosen. */
    GPtrArray *warnings, *notes;
    guint first_routine_note, routine_note_count; /* those on absorption, speed and latency */
} UrImported;

/* Reads the recordings, to choose the rate, length, alignment, polarities and absorption.
 * `overrides` ("section.key=value"; NULL-terminated, or NULL) count before any such choice. */
UrImported *ur_import_build(const UrImportPlan *plan, const char *const *overrides,
                            const UrProgress *progress, GError **error);
void ur_imported_free(UrImported *imported);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrImported, ur_imported_free)
