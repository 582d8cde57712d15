/* The points that stand for a listener's ball, in the design and in predicted scores. */
#pragma once

#include "causal/setup.h"

enum { UR_MAX_BALL_POINTS = 14 };

/* Returns how many: one if the radius is 0. They have equal weights. */
size_t ur_ball_points(UrListeningBall ball, UrVector points[UR_MAX_BALL_POINTS]);

/* From 1 down to 0 as the wavenumber, in rad/m, grows too high for those points to sample the
 * ball. Echoes beyond that count as unknown, or a filter would fit the points and not the ball. */
double ur_ball_resolved(UrListeningBall ball, double wavenumber);
