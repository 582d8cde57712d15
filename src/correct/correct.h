/* From a scene of recordings to one whose filters are ready to export, with no setting touched.
 * docs/correcting.md lists the choices. */
#pragma once

#include "study/pipeline.h"

/* A valid copy of `imported` with the causal method, an input for each main loudspeaker, and
 * listeners amid the microphones; calibrated if that helps. Its own listeners, roles and tone stay.
 * `notes` gets translated sentences on what was chosen, and what is doubtful. Takes seconds, and
 * fails without usable recordings or when cancelled. */
UrScene *ur_correct(const UrScene *imported, GStrvBuilder *notes, const UrProgress *progress,
                    GError **error);

/* The same, but `overrides` ("section.key=value"; NULL-terminated, or NULL) beat every choice.
 * `pipeline` may be left with the scores of the result. */
UrScene *ur_correct_with(const UrScene *imported, const char *const *overrides,
                         UrPipeline *pipeline, GStrvBuilder *notes, const UrProgress *progress,
                         GError **error);
