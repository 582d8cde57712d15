/* Correcting a room, as the work of a job. No GTK. */
#pragma once

#include "core/progress.h"
#include "import/curves.h"
#include "scene/scene.h"

typedef struct {
    UrScene *given;
    UrFoundCurves curves;
    UrScene *corrected;
    char **notes; /* on what was chosen */
} UrCorrectionJob;

/* Copies both. `curves` are those among the recordings, or NULL. */
UrCorrectionJob *ur_correction_job_new(const UrScene *scene, const UrFoundCurves *curves);
/* A UrJobWork. A scene with no recordings only gets the causal method. */
bool ur_correction_job_run(void *data, const UrProgress *progress, GError **error);
void ur_correction_job_free(void *data);
