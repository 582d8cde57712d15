/* The points that stand for a listener's ball, in the design and in predicted scores. */
#pragma once

#include "causal/setup.h"

enum { UR_MAX_BALL_POINTS = 14 };

/* Returns how many: one if the radius is 0. They have equal weights. */
size_t ur_ball_points(UrListeningBall ball, UrVector points[UR_MAX_BALL_POINTS]);
