/* To a local search, a wall that is far from its starting position looks like one that absorbs. */
#pragma once

#include "fit/problem.h"

/* A grid search over the position of each wall that seems to absorb much. */
void ur_scan_walls(UrProblem *problem);
