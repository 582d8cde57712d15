/* Heads among a scene's microphones or listeners, and how those turn. Points count from 0. */
#pragma once

#include "scene/scene.h"

/* Whether the point is an ear of a head. If so, gives the left ear and the right. */
bool ur_scene_find_ears(const UrScene *scene, UrPointKind kind, size_t index, size_t ears[2]);

/* Turns all points of a kind about the vertical, by degrees to the left. A head or an Ambisonic
 * microphone turns where it is; the other points turn as one body about their mean. */
void ur_scene_turn_together(UrScene *scene, UrPointKind kind, double degrees);
/* Whether that changes anything. */
bool ur_scene_can_turn(const UrScene *scene, UrPointKind kind);
