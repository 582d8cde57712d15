/* A scene's patterns and loudspeaker filters, with their files read. What has been read is kept
 * until the program ends, so transducers stay plain values and a second call costs next to nothing.
 * Safe from any thread. Errors name the point, the file and the cause. */
#pragma once

#include "room/setup.h"
#include "scene/scene.h"

bool ur_transducer_load(const UrScene *scene, UrPointKind kind, size_t index,
                        UrTransducer *transducer, GError **error);

/* ur_scene_setup, ready to be simulated. */
bool ur_setup_load(const UrScene *scene, UrSetup *setup, GError **error);

/* Changes when one of those files does. */
char *ur_pattern_files_stamp(const UrScene *scene);
