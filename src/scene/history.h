/* The scenes that undo and redo step through. */
#pragma once

#include "scene/scene.h"

enum { UR_HISTORY_STEPS = 500 }; /* older ones are forgotten */

typedef struct UrHistory UrHistory;

/* This and ur_history_commit copy the scene. */
UrHistory *ur_history_new(const UrScene *scene);
void ur_history_free(UrHistory *history);

/* Lasts until the next commit. */
const UrScene *ur_history_scene(const UrHistory *history);

/* False, and no step, if the scene is the same. Commits in a row with one `gesture` make a single
 * step until ur_history_end_gesture, or none if they end where they began. NULL is no gesture. */
bool ur_history_commit(UrHistory *history, const UrScene *scene, const void *gesture);
void ur_history_end_gesture(UrHistory *history);

/* -1 undoes and +1 redoes. Both say whether there is such a step. */
bool ur_history_can_step(const UrHistory *history, int direction);
bool ur_history_step(UrHistory *history, int direction);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrHistory, ur_history_free)
