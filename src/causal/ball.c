#include "causal/ball.h"

/* A cube's corners inside an octahedron's. Heads are near the centre more often than near the
 * edge, so the inner shell has more points than its volume would give it. */
#define CUBE_RADIUS 0.45
#define OCTAHEDRON_RADIUS 0.85
/* Wavenumber times radius, about where these points stop sampling the ball. */
#define RESOLVED_RADIANS 5.0

size_t ur_ball_points(UrListeningBall ball, UrVector points[UR_MAX_BALL_POINTS])
{
    for (size_t point = 0; point < UR_MAX_BALL_POINTS; point++)
        points[point] = ball.position;
    if (ball.radius <= 0)
        return 1;
    for (int axis = 0; axis < 3; axis++) {
        for (int corner = 0; corner < 8; corner++)
            points[corner].axis[axis] +=
                (corner >> axis & 1 ? 1 : -1) * CUBE_RADIUS * ball.radius / sqrt(3);
        points[8 + 2 * axis].axis[axis] -= OCTAHEDRON_RADIUS * ball.radius;
        points[9 + 2 * axis].axis[axis] += OCTAHEDRON_RADIUS * ball.radius;
    }
    return UR_MAX_BALL_POINTS;
}

double ur_ball_resolved(UrListeningBall ball, double wavenumber)
{
    const double share = exp(-pow(wavenumber * ball.radius / RESOLVED_RADIANS, 6));
    return share > 0.02 ? share : 0;
}
