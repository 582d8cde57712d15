/* Whether a correction should read a fitted room model beside the recordings. */
#pragma once

#include "study/pipeline.h"

/* A copy of a causal `scene` that reads only its recordings, or a calibrated one that reads both:
 * if the geometry is known, and that makes the sound clearer at a microphone which neither the fit
 * nor the design saw. `pipeline` scores `scene` itself, and `notes` gets the outcome. */
UrScene *ur_add_room_model(const UrScene *scene, UrPipeline *pipeline, GStrvBuilder *notes,
                           const UrProgress *progress, GError **error);
