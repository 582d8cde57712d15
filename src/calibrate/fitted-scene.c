#include "calibrate/fitted-scene.h"

#include "scene/derived.h"
#include "scene/guesses.h"

/* Far finer than any fit, and still easy to read in a file. */
enum { METRE_DECIMALS = 6, SPEED_DECIMALS = 4, ABSORPTION_DECIMALS = 5, SECOND_DECIMALS = 8 };

static double rounded(double value, int decimals)
{
    const double unit = pow(10, decimals);
    return round(value * unit) / unit + 0.0;
}

static void set_walls(UrScene *scene, const double *values)
{
    for (int axis = 0; axis < 3; axis++) {
        /* Outwards, so that a point on a wall stays in the room. */
        const double *walls = values + UR_AT_WALLS + 2 * axis, margin = pow(10, -METRE_DECIMALS);
        const double low = walls[0] - margin, high = walls[1] + margin;
        const double origin = scene->room.origin == UR_ORIGIN_CORNER ? low : (low + high) / 2;
        scene->room.size.axis[axis] = rounded(high - low, METRE_DECIMALS);
        scene->room.offset.axis[axis] = rounded(origin, METRE_DECIMALS);
    }
}

static void set_absorption(UrScene *scene, const double *values)
{
    for (int wall = 0; wall < UR_WALL_COUNT; wall++) {
        double *bands = scene->room.walls.bands[wall];
        bool is_flat = true;
        for (int band = 0; band < UR_BAND_COUNT; band++) {
            bands[band] = rounded(-expm1(-2 * values[ur_loss_at(band, wall)]), ABSORPTION_DECIMALS);
            is_flat &= bands[band] == bands[0];
        }
        if (!is_flat)
            continue;
        scene->room.walls.absorption[wall] = bands[0];
        for (int band = 0; band < UR_BAND_COUNT; band++)
            bands[band] = NAN;
    }
}

static void set_points(UrScene *scene, const UrProblem *problem)
{
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++)
            for (int axis = 0; axis < 3; axis++) {
                const size_t at = ur_point_at(scene, kind, i) + axis;
                const double wall_gap =
                    fmin(problem->values[at] - problem->values[UR_AT_WALLS + 2 * axis],
                         problem->values[UR_AT_WALLS + 2 * axis + 1] - problem->values[at]);
                if (problem->unknowns[at].slot >= 0)
                    ur_scene_point(scene, kind, i)->position.axis[axis] =
                        wall_gap > pow(10, -METRE_DECIMALS)
                            ? rounded(problem->values[at], METRE_DECIMALS)
                            : problem->values[at];
            }
}

/* A latency that was found from the positions would move with them, so each is written down. */
static void set_latencies(UrScene *scene, const UrProblem *problem, const UrRecordings *recordings)
{
    const UrAlign align = scene->recordings.conditioning.align;
    for (size_t i = 0; i < problem->observation_count; i++) {
        const UrObservation *observation = &problem->observations[i];
        const size_t pair = observation->pair, speakers = scene->points.speaker_count;
        UrMeasurement *measurement =
            ur_scene_find_measurement(scene, pair % speakers, pair / speakers);
        const bool has_own = align == UR_ALIGN_EACH || !isnan(measurement->latency);
        if (!has_own && align == UR_ALIGN_NONE)
            continue;
        double *latency = has_own ? &measurement->latency : &scene->recordings.conditioning.latency;
        if (isnan(*latency) || !ur_problem_is_locked(problem, UR_LOCK_LATENCY))
            *latency =
                rounded(recordings->pairs[pair].latency + problem->values[observation->latency_at],
                        SECOND_DECIMALS);
    }
}

UrScene *ur_fitted_scene(const UrProblem *problem, const UrRecordings *recordings)
{
    UrScene *scene = ur_scene_copy(problem->scene);
    if (!ur_problem_is_locked(problem, UR_LOCK_WALLS))
        set_walls(scene, problem->values);
    if (!ur_problem_is_locked(problem, UR_LOCK_ABSORPTION))
        set_absorption(scene, problem->values);
    if (!ur_problem_is_locked(problem, UR_LOCK_SPEED))
        scene->room.speed = rounded(problem->values[UR_AT_SPEED], SPEED_DECIMALS);
    set_points(scene, problem);
    set_latencies(scene, problem, recordings);
    ur_scene_carry_guesses(scene, problem->scene);
    return scene;
}
