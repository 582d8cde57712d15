/* What a fitted scene leaves unexplained, over the whole length of its recordings, and the
 * uncertainties that this gives the robust inverse. */
#pragma once

#include "recordings/recordings.h"

typedef struct UrResidual UrResidual;

/* Compares each recording that is present with the scene's simulated `responses`. The scene and
 * recordings must outlive it. NULL if cancelled. */
UrResidual *ur_residual_new(const UrScene *scene, const UrRecordings *recordings,
                            const UrSignals *responses, const UrProgress *progress);
void ur_residual_free(UrResidual *residual);

/* Whether a pair's recording matches the model only upside down. */
bool ur_residual_is_reversed(const UrResidual *residual, size_t pair);

/* Sets the two errors, the trust times and the unexplained sound that best describe the chosen
 * pairs.
 */
void ur_residual_set_doubt(const UrResidual *residual, const bool *chosen, UrScene *scene);

/* The share of the energy of the chosen pairs' echoes that the scene predicts, as far as its
 * errors let it be trusted. At most 1; below 0 if the prediction misleads; NaN for no pairs. */
double ur_residual_explained(const UrResidual *residual, const bool *chosen, const UrScene *scene);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrResidual, ur_residual_free)
