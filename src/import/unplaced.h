/* A scene whose positions are made up. Its filters must not rest on them, and the settings that see
 * to that must go once the true positions are known. */
#pragma once

#include "scene/scene.h"

/* Lets no loudspeaker help another, unless the scene gives it a band or makes it a support. */
void ur_isolate_speakers(UrScene *scene);

/* If `before` ever had placeholders, undoes that isolation in `scene`, and removes the listeners
 * that stand where its microphones did. The two may be the same. */
void ur_forget_unplaced_design(UrScene *scene, const UrScene *before);
