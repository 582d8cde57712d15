/* Recordings that are no longer where the scene says. */
#pragma once

#include "scene/scene.h"

/* Each once, source pulses included. NULL-terminated, never NULL; free with g_strfreev. */
char **ur_missing_recordings(const UrScene *scene);

/* The missing file `lost` is now `found`. Other missing files that moved with it follow.
 * Returns how many files were found. */
size_t ur_relocate_recordings(UrScene *scene, const char *lost, const char *found);
