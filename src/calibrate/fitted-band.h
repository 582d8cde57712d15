/* The band in which a model is fitted. An ordinary room is an empty box only to long waves. */
#pragma once

#include "scene/scene.h"

/* Lowers the top of the scene's fitted band to the next that is worth trying; false if none is. */
bool ur_narrow_fitted_band(UrScene *scene);

/* Narrows the scored band to what it shares with the fitted one, or else to that. */
void ur_score_in_fitted_band(UrScene *scene);
