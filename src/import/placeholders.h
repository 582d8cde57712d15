/* Plausible positions for points whose true ones are not known. */
#pragma once

#include "scene/scene.h"

/* Places each point whose position is NaN, and marks it as a placeholder. Loudspeakers that are
 * named after channels stand where those usually do, and a left and a right microphone at a
 * listener's ears. Others stand in a row. */
void ur_add_placeholders(UrScene *scene);
