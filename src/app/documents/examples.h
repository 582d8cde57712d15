/* The scenes built into the program. No GTK. */
#pragma once

#include "scene/scene.h"

#define UR_FIRST_EXAMPLE "examples/paper-cube"
#define UR_NEW_SCENE "new-scene"

/* `name` is a file's under data/, without its suffix. */
UrScene *ur_example_load(const char *name, GError **error);
