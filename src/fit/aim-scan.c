#include "fit/aim-scan.h"

#include <string.h>

#include "fit/image-gain.h"

#define LEAST_GAIN 8.0 /* the fall in cost that a turn needs */

enum { AZIMUTHS = 6 };

/* The root mean square over the fitted octaves. */
static double direct_gain(const UrProblem *problem, const UrObservation *observation,
                          const double *values)
{
    const UrTransducer sender = ur_problem_sender(observation, values);
    UrVector speaker, microphone;
    memcpy(&speaker, values + observation->speaker_at, sizeof speaker);
    memcpy(&microphone, values + observation->microphone_at, sizeof microphone);
    const UrVector direction = ur_aim_direction(ur_aim_towards(speaker, microphone));
    double power = 0;
    for (int band = problem->octaves.first; band < problem->octaves.end; band++) {
        const UrAxialGain gain = ur_sender_gain(&sender, band);
        power += pow(ur_axial_gain_at(&gain, direction), 2);
    }
    return sqrt(power / (problem->octaves.end - problem->octaves.first));
}

/* The pairs' gains change so that the direct sound keeps its level. */
static void turn(const UrProblem *problem, size_t pattern_at, double degrees, const double *origin,
                 double *values)
{
    memcpy(values, origin, problem->count * sizeof *values);
    const double start = problem->unknowns[pattern_at].start;
    values[pattern_at] = start + remainder(origin[pattern_at] + degrees - start, 360);
    for (size_t i = 0; i < problem->observation_count; i++) {
        const UrObservation *observation = &problem->observations[i];
        if (observation->pattern_at == pattern_at)
            values[observation->gain_at] *= direct_gain(problem, observation, origin) /
                                            direct_gain(problem, observation, values);
    }
}

static void scan_aim(UrDescent *descent, size_t pattern_at)
{
    UrProblem *problem = descent->problem;
    const size_t bytes = problem->count * sizeof *problem->values;
    g_autofree double *origin = g_memdup2(problem->values, bytes);
    g_autofree double *trial = g_malloc(bytes);
    double least = descent->cost - LEAST_GAIN;
    for (int step = 1; step < AZIMUTHS && !ur_progress_cancelled(problem->progress); step++) {
        turn(problem, pattern_at, 360.0 * step / AZIMUTHS, origin, trial);
        const double cost = ur_descent_try(descent, trial);
        if (cost < least) {
            memcpy(problem->values, trial, bytes);
            descent->cost = least = cost;
        }
    }
}

void ur_scan_aims(UrDescent *descent)
{
    const UrProblem *problem = descent->problem;
    for (size_t at = problem->patterns_at; at < problem->patterns_end; at += UR_PATTERN_UNKNOWNS)
        if (problem->unknowns[at].slot >= 0)
            scan_aim(descent, at);
    ur_descent_try(descent, problem->values);
}
