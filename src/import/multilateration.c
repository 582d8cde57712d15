#include "import/multilateration.h"

#include <glib.h>

#include "core/signals.h"

/* Standard deviations: of a range, since a loudspeaker is no point, and of a guessed height. */
#define RANGE_ERROR_M 0.015
#define HEIGHT_ERROR_M 0.25
#define WALL_GAP_M 0.01
#define SETTLED_M 1e-5
/* A cost is a sum of squared standard scores, so this is two standard deviations. */
#define AS_GOOD 4.0

enum { STARTS = 8, MAX_STEPS = 40, EXCESSES = 200, REFINEMENTS = 12 };

typedef struct {
    UrVector position;
    double cost;
    double normal[3][3], gradient[3]; /* of the normal equations at that position */
} Place;

static void add_term(Place *place, double error, UrVector slope, double deviation)
{
    const double weight = 1 / (deviation * deviation);
    place->cost += weight * error * error;
    for (int i = 0; i < 3; i++) {
        place->gradient[i] += weight * error * slope.axis[i];
        for (int j = 0; j < 3; j++)
            place->normal[i][j] += weight * slope.axis[i] * slope.axis[j];
    }
}

static Place evaluate(const UrRanges *set, size_t microphone, double excess, UrVector at)
{
    for (int axis = 0; axis < 3; axis++) {
        const double half = set->room.axis[axis] / 2 - WALL_GAP_M;
        at.axis[axis] = CLAMP(at.axis[axis], -half, half);
    }
    Place place = {at};
    add_term(&place, at.z - set->heights[microphone], (UrVector){{0, 0, 1}}, HEIGHT_ERROR_M);
    for (size_t s = 0; s < set->speaker_count; s++) {
        const double range = set->ranges[ur_pair_index(set->speaker_count, microphone, s)];
        const UrVector from = set->speakers[s];
        const double distance = fmax(ur_distance(at, from), UR_MIN_DISTANCE_M);
        const UrVector slope = {
            {(at.x - from.x) / distance, (at.y - from.y) / distance, (at.z - from.z) / distance}};
        if (!isnan(range))
            add_term(&place, distance + excess - range, slope, RANGE_ERROR_M);
    }
    return place;
}

/* By cofactors, of the normal matrix with `damping` added to its diagonal. */
static void invert(const Place *place, double damping, double inverse[3][3])
{
    double a[3][3], determinant = 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            a[i][j] = place->normal[i][j] + (i == j ? damping : 0);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            inverse[j][i] = a[(i + 1) % 3][(j + 1) % 3] * a[(i + 2) % 3][(j + 2) % 3] -
                            a[(i + 1) % 3][(j + 2) % 3] * a[(i + 2) % 3][(j + 1) % 3];
    for (int j = 0; j < 3; j++)
        determinant += a[0][j] * inverse[j][0];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            inverse[i][j] /= determinant;
}

/* Levenberg–Marquardt. */
static Place descend(const UrRanges *set, size_t microphone, double excess, UrVector start)
{
    Place place = evaluate(set, microphone, excess, start);
    double damping = 100;
    for (int step = 0; step < MAX_STEPS; step++) {
        double inverse[3][3];
        invert(&place, damping, inverse);
        UrVector at = place.position;
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                at.axis[i] -= inverse[i][j] * place.gradient[j];
        const Place next = evaluate(set, microphone, excess, at);
        if (ur_distance(next.position, place.position) < SETTLED_M)
            break;
        damping = next.cost < place.cost ? fmax(damping / 4, 0.01) : damping * 8;
        if (next.cost < place.cost)
            place = next;
    }
    return place;
}

/* Starts in each octant of the room, so as to find mirror images. Returns the best's index. */
static int find_places(const UrRanges *set, size_t microphone, double excess, Place places[STARTS])
{
    int best = 0;
    for (int i = 0; i < STARTS; i++) {
        UrVector start;
        for (int axis = 0; axis < 3; axis++)
            start.axis[axis] = (i >> axis & 1 ? 0.4 : -0.4) * set->room.axis[axis];
        places[i] = descend(set, microphone, excess, start);
        best = places[i].cost < places[best].cost ? i : best;
    }
    return best;
}

static double total_cost(const UrRanges *set, double excess)
{
    double total = 0;
    for (size_t m = 0; m < set->microphone_count; m++) {
        Place places[STARTS];
        const int best = find_places(set, m, excess, places);
        total += places[best].cost;
    }
    return total;
}

/* Widens the doubts to every place, at this excess, that costs at most `slack` over the best. */
static void widen_doubts(const UrRanges *set, double excess, double slack,
                         UrMultilateration *result)
{
    const double diagonal = ur_distance(set->room, (UrVector){{0}});
    for (size_t m = 0; m < set->microphone_count; m++) {
        Place places[STARTS];
        const int best = find_places(set, m, excess, places);
        for (int i = 0; i < STARTS; i++) {
            const double left = slack - (places[i].cost - places[best].cost);
            if (left < 0)
                continue;
            double covariance[3][3];
            invert(&places[i], 1 / (diagonal * diagonal), covariance);
            const UrVector a = places[i].position, b = result->positions[m];
            const double spread = sqrt(left * fmax(covariance[0][0], covariance[1][1]));
            result->doubt_sideways =
                fmax(result->doubt_sideways, hypot(a.x - b.x, a.y - b.y) + spread);
            result->doubt_in_height =
                fmax(result->doubt_in_height, fabs(a.z - b.z) + sqrt(left * covariance[2][2]));
        }
    }
}

static double find_residual(const UrRanges *set, const UrMultilateration *result)
{
    double sum = 0, count = 0;
    for (size_t m = 0; m < set->microphone_count; m++)
        for (size_t s = 0; s < set->speaker_count; s++) {
            const double error = ur_distance(result->positions[m], set->speakers[s]) +
                                 result->excess -
                                 set->ranges[ur_pair_index(set->speaker_count, m, s)];
            sum += isnan(error) ? 0 : error * error;
            count += !isnan(error);
        }
    return sqrt(sum / count);
}

UrMultilateration ur_multilaterate(const UrRanges *ranges)
{
    /* The nearest pair is less than the room's diagonal apart. */
    double shortest = INFINITY;
    for (size_t i = 0; i < ranges->microphone_count * ranges->speaker_count; i++)
        shortest = fmin(shortest, ranges->ranges[i]);
    const double step = ur_distance(ranges->room, (UrVector){{0}}) / EXCESSES;

    UrMultilateration result = {0};
    double costs[EXCESSES], least = INFINITY;
    for (int i = 0; i < EXCESSES; i++) {
        costs[i] = total_cost(ranges, shortest - i * step);
        result.excess = costs[i] < least ? shortest - i * step : result.excess;
        least = fmin(least, costs[i]);
    }
    for (int i = 1; i <= REFINEMENTS; i++) {
        const double middle = result.excess;
        for (int side = -1; side <= 1; side += 2) {
            const double excess = middle + side * ldexp(step, -i);
            const double cost = total_cost(ranges, excess);
            result.excess = cost < least ? excess : result.excess;
            least = fmin(least, cost);
        }
    }

    for (size_t m = 0; m < ranges->microphone_count; m++) {
        Place places[STARTS];
        const int best = find_places(ranges, m, result.excess, places);
        result.positions[m] = places[best].position;
    }
    result.residual = find_residual(ranges, &result);
    widen_doubts(ranges, result.excess, AS_GOOD, &result);
    for (int i = 0; i < EXCESSES; i++)
        if (costs[i] < least + AS_GOOD)
            widen_doubts(ranges, shortest - i * step, least + AS_GOOD - costs[i], &result);
    return result;
}
