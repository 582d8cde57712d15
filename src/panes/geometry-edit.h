/* Where points go when they are moved or added by hand. */
#pragma once

#include "scene/scene.h"

/* Moves a point and its set towards `wanted`, to whole millimetres and no further than the walls. A
 * coordinate that does not change keeps all its digits. */
void ur_geometry_move(UrScene *scene, UrPointKind kind, size_t index, UrVector wanted);

/* Adds a point at the height of the last of its kind, near it and clear of all others. The first
 * listener goes amid the microphones. */
bool ur_geometry_add(UrScene *scene, UrPointKind kind, GError **error);
/* Likewise two ears on a rigid sphere, which looks level towards the loudspeakers. */
bool ur_geometry_add_head(UrScene *scene, UrPointKind kind, GError **error);
