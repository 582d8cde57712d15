/* Which recordings a calibration fits, and which it keeps back to test the result. */
#pragma once

#include "scene/scene.h"

enum { UR_MAX_FITTED_PAIRS = 64 };

/* For each pair, from those that are `present`; at least one is fitted. Free the result. */
bool *ur_choose_fitted(const UrScene *scene, const bool *present);
