/* A wall that is far from where the scene puts it looks to a descent like one that absorbs. */
#pragma once

#include "calibrate/problem.h"

/* Tries each wall that seems to absorb much at every position within reach, and moves it if its
 * echoes are found elsewhere. Returns whether any moved. */
bool ur_scan_walls(UrProblem *problem);
