/* What the pipeline's stages take, worked out before any of them runs. */
#pragma once

#include "scene/stages.h"

/* Whether the responses are so large that each stage should overwrite the one before. */
bool ur_scene_is_large(const UrScene *scene);

/* The peak up to `stage`, in bytes. `keeps_stages` counts the spectra and the inverse that spare a
 * slider work.
 */
size_t ur_memory_need(const UrScene *scene, UrStage stage, bool keeps_stages);
