/* Finds an imported scene's microphones from the arrival times of its loudspeakers. */
#pragma once

#include "import/build.h"

/* Whether the room's size is known, every microphone heard three placed loudspeakers, and the files
 * do not look trimmed. */
bool ur_import_can_locate(const UrImported *imported);

/* Moves the microphones, and notes how well they fit. If the times do not settle them, they stay,
 * with a warning. Returns whether they moved. */
bool ur_import_locate(UrImported *imported);
