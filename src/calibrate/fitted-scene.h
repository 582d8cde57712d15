/* From a problem's values back to a scene, in the frame that it had. */
#pragma once

#include "calibrate/problem.h"

/* `recordings` are those that the problem was made from. What is locked stays exactly as it was.
 * Polarity and the source's filter are left to the caller. */
UrScene *ur_fitted_scene(const UrProblem *problem, const UrRecordings *recordings);
