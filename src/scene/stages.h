/* What depends on what. Every cache, and every test of whether a result still holds, asks here. */
#pragma once

#include "scene/parameter.h"

/* The stages that `stage` reads in this scene: directly, or in any way and with `stage` itself. */
unsigned ur_stage_inputs(const UrScene *scene, UrStage stage);
unsigned ur_stages_needed(const UrScene *scene, UrStage stage);

/* Whether the key has a part in what those stages give for this scene. */
bool ur_parameter_feeds(const UrParameter *parameter, const UrScene *scene, unsigned stages);

/* The stages whose own keys or inputs differ between two scenes. */
unsigned ur_stages_changed(const UrScene *a, const UrScene *b);
/* Whether what `stage` gave for `a` holds for `b`. */
bool ur_stage_holds(UrStage stage, const UrScene *a, const UrScene *b);
