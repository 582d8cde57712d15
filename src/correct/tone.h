/* The target curve and the microphone's calibration file that a correction uses. */
#pragma once

#include "import/curves.h"
#include "scene/scene.h"

/* For every microphone. `path` may be relative; NULL takes their files away. */
void ur_set_microphone_calibration(UrScene *scene, const char *path);
/* "room", "flat", or the path of a curve. */
void ur_set_target(UrScene *scene, const char *target);

/* If the scene names no such file and just one was found, uses that; and says so, or why not. */
void ur_adopt_microphone_calibration(UrScene *scene, const UrFoundCurves *found,
                                     GStrvBuilder *notes);
void ur_adopt_target(UrScene *scene, const UrFoundCurves *found, GStrvBuilder *notes);
