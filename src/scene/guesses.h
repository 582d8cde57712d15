/* Values that an import had to make up. The scene keeps each guess beside the value, which counts
 * as a guess while the two are equal. Any way of editing a scene therefore mends it. */
#pragma once

#include "scene/scene.h"

bool ur_scene_size_is_guessed(const UrScene *scene);
bool ur_scene_absorption_is_guessed(const UrScene *scene);
bool ur_point_is_placeholder(const UrPoint *point);
size_t ur_scene_count_placeholders(const UrScene *scene, UrPointKind kind);
bool ur_scene_has_placeholders(const UrScene *scene);
/* From its own recordings, and with no help from the others: such filters need no positions. */
bool ur_scene_corrects_speakers_alone(const UrScene *scene);

/* A translated sentence for each kind of guess that is not yet mended. */
char **ur_scene_describe_guesses(const UrScene *scene);

/* For a copy of `given` whose walls and points were moved by a fit. A fit only refines them, so
 * those that were guesses stay guesses. */
void ur_scene_carry_guesses(UrScene *fitted, const UrScene *given);
