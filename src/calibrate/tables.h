/* A calibration as tables for people: translated cells by row, the headings first.
 * Free them with g_strfreev. */
#pragma once

#include "calibrate/calibrate.h"

enum { UR_CHANGE_COLUMNS = 4, UR_FIT_SCORE_COLUMNS = 5 };

char **ur_change_cells(const UrCalibration *calibration);
char **ur_fit_score_cells(const UrCalibration *calibration);
