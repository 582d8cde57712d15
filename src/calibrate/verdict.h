/* What to tell the user about a calibration. */
#pragma once

#include "calibrate/calibrate.h"

/* From the scores and changes, fills in `is_poor`, `verdict` and `notes`. */
void ur_judge_calibration(UrCalibration *calibration, const UrScene *given);
/* From the groups alone. */
bool ur_fit_is_poor(const UrCalibration *calibration);
