/* Work that is still under way when a test looks, however fast the machine or late the look. */
#pragma once

#include "scene/scene.h"

/* The pipeline computes such a scene as usual, then waits to be cancelled instead of answering. */
void ur_test_make_endless(UrScene *scene);
