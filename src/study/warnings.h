#pragma once

#include "study/result.h"

/* Why the scene may not be the user's room, as translated sentences: guesses and a poor fit.
 * The room's size and walls are no doubt where neither the filters nor the scores read them. */
char **ur_scene_list_doubts(const UrScene *scene);
/* Those, and settings that cannot work. It reads no file and simulates nothing. */
char **ur_scene_list_warnings(const UrScene *scene);
/* Only those that bear on the simulated responses, for work that makes no filter. */
char **ur_scene_list_model_warnings(const UrScene *scene);

/* What a reader of these scores should know, the scene's and the recordings' warnings included. */
char **ur_result_list_warnings(const UrResult *result);
