#include "causal/coverage.h"

#include "causal/ball.h"
#include "causal/kriging.h"

#define KNOWN_SHARE 0.25
#define NUGGET 0.003
#define RADIUS_STEP_M 0.005
#define LOWEST_HZ 20.0
#define HZ_RATIO 1.06
/* A second microphone nearer than this to the first adds little. */
#define LEAST_REACH_M 0.05

/* Towards the faces, edges and corners of a cube, and then to its centre. */
enum { DIRECTIONS = 26 };

static UrVector towards(UrVector centre, int direction, double distance)
{
    const int code = direction < 13 ? direction : direction < DIRECTIONS ? direction + 1 : 13;
    const int steps[3] = {code % 3 - 1, code / 3 % 3 - 1, code / 9 - 1};
    const double length = sqrt(MAX(1, abs(steps[0]) + abs(steps[1]) + abs(steps[2])));
    for (int axis = 0; axis < 3; axis++)
        centre.axis[axis] += steps[axis] * distance / length;
    return centre;
}

typedef struct {
    UrKernel kernel;
    const UrNeighbours *neighbours;
    UrNeighbourMatrix inverse;
} Guess;

static Guess guess_at(const UrFieldSetup *setup, const UrNeighbours *neighbours, double hz)
{
    Guess guess = {{2 * G_PI * hz / setup->speed, 0, NUGGET}, neighbours};
    ur_kriging_invert(guess.kernel, neighbours, &guess.inverse);
    return guess;
}

static double unknown_at(const Guess *guess, UrVector point)
{
    double weights[UR_MAX_NEIGHBOURS];
    return ur_kriging_weights(guess->kernel, guess->neighbours, &guess->inverse, point, weights);
}

static bool sphere_is_known(const Guess *guess, UrVector centre, double radius)
{
    for (int direction = 0; direction <= DIRECTIONS; direction++)
        if (unknown_at(guess, towards(centre, direction, radius)) > KNOWN_SHARE)
            return false;
    return true;
}

/* A microphone counts if it has recorded at least half as many loudspeakers as any has. */
static UrNeighbours recorded_neighbours(const UrFieldSetup *setup, UrVector centre)
{
    g_autofree size_t *counts = g_new0(size_t, setup->microphone_count + 1);
    g_autofree bool *usable = g_new0(bool, setup->microphone_count + 1);
    size_t most = 1;
    for (size_t m = 0; setup->recordings && m < setup->microphone_count; m++) {
        for (size_t s = 0; s < setup->speaker_count; s++)
            counts[m] +=
                !setup->present || setup->present[ur_pair_index(setup->speaker_count, m, s)];
        most = MAX(most, counts[m]);
    }
    for (size_t m = 0; m < setup->microphone_count; m++)
        usable[m] = 2 * counts[m] >= most;
    return ur_neighbours(setup->microphones, usable, setup->microphone_count, centre);
}

/* The candidate that leaves least unknown in the ball, at the frequency where knowledge ends. */
static UrVector best_next(const UrFieldSetup *setup, UrNeighbours neighbours, UrListeningBall ball,
                          double hz)
{
    ball.radius = fmax(ball.radius, LEAST_REACH_M);
    UrVector points[UR_MAX_BALL_POINTS], best = ball.position;
    const size_t count = ur_ball_points(ball, points);
    neighbours.count = MIN(neighbours.count + 1, UR_MAX_NEIGHBOURS);
    double least = INFINITY;
    for (int direction = DIRECTIONS; direction >= 0; direction--) {
        const UrVector candidate = towards(ball.position, direction, ball.radius);
        neighbours.positions[neighbours.count - 1] = candidate;
        const Guess guess = guess_at(setup, &neighbours, hz);
        double unknown = 0;
        for (size_t point = 0; point < count; point++)
            unknown += unknown_at(&guess, points[point]);
        /* Of places that are equally good but for rounding, the first stays. */
        if (unknown < least - 1e-9) {
            least = unknown;
            best = candidate;
        }
    }
    return best;
}

UrCoverage ur_coverage(const UrFieldSetup *setup, size_t listener)
{
    const UrListeningBall ball = setup->listeners[listener];
    const UrNeighbours neighbours = recorded_neighbours(setup, ball.position);
    UrCoverage coverage = {0};
    const Guess guess = guess_at(setup, &neighbours, UR_COVERAGE_HZ);
    while (sphere_is_known(&guess, ball.position, coverage.radius + RADIUS_STEP_M))
        coverage.radius += RADIUS_STEP_M;
    while (coverage.top_hz < setup->rate / 2.0) {
        const double hz = fmin(fmax(LOWEST_HZ, coverage.top_hz * HZ_RATIO), setup->rate / 2.0);
        const Guess higher = guess_at(setup, &neighbours, hz);
        if (!sphere_is_known(&higher, ball.position, ball.radius))
            break;
        coverage.top_hz = hz;
    }
    coverage.next =
        best_next(setup, neighbours, ball, CLAMP(coverage.top_hz, 100, 4 * UR_COVERAGE_HZ));
    return coverage;
}
