#include "calibrate/problem.h"

#include <glib/gi18n.h>

#include "scene/derived.h"

#define SPEED_TOLERANCE 0.004 /* a little over two degrees */
#define LOSS_TOLERANCE 2.0
#define LATENCY_TOLERANCE_S 0.0005
#define LONGEST_S 0.3 /* of a recording, after its direct sound */
#define SHORTEST_S 0.02
#define USUAL_IMAGES 40000.0
#define MOST_IMAGES 2000000.0

size_t ur_point_at(const UrScene *scene, UrPointKind kind, size_t index)
{
    return UR_AT_POINTS + 3 * (kind == UR_SPEAKER ? index : scene->points.speaker_count + index);
}

bool ur_problem_is_locked(const UrProblem *problem, UrLock lock)
{
    return problem->scene->calibration.locks & lock;
}

static int new_slot(UrProblem *problem, UrLock lock)
{
    return ur_problem_is_locked(problem, lock) ? -1 : (int)problem->slot_count++;
}

static void add_room(UrProblem *problem)
{
    const UrScene *scene = problem->scene;
    const UrRoom room = ur_scene_room(scene);
    const UrVector centre = ur_scene_centre(scene);
    for (int wall = 0; wall < UR_WALL_COUNT; wall++) {
        const double half = room.size.axis[wall / 2] * (wall % 2 ? 0.5 : -0.5);
        problem->unknowns[UR_AT_WALLS + wall] =
            (UrUnknown){centre.axis[wall / 2] + half, scene->calibration.wall_tolerance,
                        new_slot(problem, UR_LOCK_WALLS)};
        const int slot = new_slot(problem, UR_LOCK_ABSORPTION);
        for (int band = 0; band < UR_BAND_COUNT; band++) {
            const double loss = -0.5 * log1p(-room.absorption[wall][band]);
            problem->unknowns[ur_loss_at(band, wall)] =
                (UrUnknown){CLAMP(loss, UR_MIN_LOSS, UR_MAX_LOSS), LOSS_TOLERANCE, slot};
        }
    }
    problem->unknowns[UR_AT_SPEED] =
        (UrUnknown){room.speed, SPEED_TOLERANCE * room.speed, new_slot(problem, UR_LOCK_SPEED)};
}

/* A point stays locked unless a fitted pair has it. */
static void add_points(UrProblem *problem)
{
    const UrScene *scene = problem->scene;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++)
            for (int axis = 0; axis < 3; axis++)
                problem->unknowns[ur_point_at(scene, kind, i) + axis] =
                    (UrUnknown){ur_scene_point(scene, kind, i)->position.axis[axis],
                                scene->calibration.point_tolerance, -1};
}

static void free_point(UrProblem *problem, size_t at, UrLock lock)
{
    for (int axis = 0; axis < 3; axis++)
        if (problem->unknowns[at + axis].slot < 0)
            problem->unknowns[at + axis].slot = new_slot(problem, lock);
}

static int latency_slot(UrProblem *problem, const UrMeasurement *measurement, int *common)
{
    const UrAlign align = problem->scene->recordings.conditioning.align;
    if (align == UR_ALIGN_EACH || !isnan(measurement->latency))
        return new_slot(problem, UR_LOCK_LATENCY);
    if (align == UR_ALIGN_COMMON && *common < 0)
        *common = new_slot(problem, UR_LOCK_LATENCY);
    return *common;
}

static void add_observation(UrProblem *problem, const UrRecordings *recordings, size_t pair,
                            int *common_latency)
{
    const UrScene *scene = problem->scene;
    const size_t speaker = pair % scene->points.speaker_count,
                 microphone = pair / scene->points.speaker_count;
    UrObservation *observation = &problem->observations[problem->observation_count++];
    *observation = (UrObservation){
        .pair = pair,
        .arrival = ur_scene_arrival(scene, speaker, microphone) / scene->simulation.rate,
        .speaker_at = ur_point_at(scene, UR_SPEAKER, speaker),
        .microphone_at = ur_point_at(scene, UR_MICROPHONE, microphone),
        .gain_at = problem->count,
        .latency_at = problem->count + 1,
    };
    problem->count += 2;
    free_point(problem, observation->speaker_at, UR_LOCK_SPEAKERS);
    free_point(problem, observation->microphone_at, UR_LOCK_MICROPHONES);
    const bool reversed =
        recordings->pairs[pair].looks_reversed && !ur_problem_is_locked(problem, UR_LOCK_POLARITY);
    problem->unknowns[observation->gain_at] =
        (UrUnknown){reversed ? -1 : 1, 1, new_slot(problem, 0)};
    problem->unknowns[observation->latency_at] =
        (UrUnknown){0, LATENCY_TOLERANCE_S,
                    latency_slot(problem, ur_scene_find_measurement(scene, speaker, microphone),
                                 common_latency)};
}

static void read_observation(UrObservation *observation, const UrSignals *responses)
{
    const float *samples = ur_signals_channel(responses, observation->pair);
    const double seconds = observation->arrival + LONGEST_S;
    const size_t length = MIN(responses->length, (size_t)(seconds * responses->rate));
    const float scale = (float)(1 / sqrt(ur_energy(samples, length) + 1e-60));
    UrSubbands *bands = &observation->bands;
    *bands = ur_subbands_split(samples, responses->length, responses->rate, seconds, NULL);
    for (int band = 0; band < UR_BAND_COUNT; band++)
        for (size_t n = 0; n < bands->lengths[band]; n++)
            bands->samples[band][n] *= scale;
}

/* When so many images have arrived. */
static double time_of_images(const UrScene *scene, double images)
{
    const double volume = scene->room.size.x * scene->room.size.y * scene->room.size.z;
    return cbrt(images * volume * 3 / (4 * G_PI)) / ur_scene_speed(scene);
}

static bool find_horizon(UrProblem *problem, GError **error)
{
    double latest = 0;
    for (size_t i = 0; i < problem->observation_count; i++)
        latest = fmax(latest, problem->observations[i].arrival);
    const double needed = fmin(latest + SHORTEST_S, 4 * latest + SHORTEST_S / 4);
    problem->horizon = fmax(time_of_images(problem->scene, USUAL_IMAGES), needed);
    if (needed > time_of_images(problem->scene, MOST_IMAGES))
        return ur_fail(error, UR_ERROR_LIMIT,
                       _("The room is too narrow to calibrate: over two million echoes arrive "
                         "with the direct sound. Is its size in metres?"));
    return true;
}

UrProblem *ur_problem_new(const UrScene *scene, const UrRecordings *recordings, const bool *fitted,
                          const UrProgress *progress, GError **error)
{
    const size_t pairs = scene->points.speaker_count * scene->points.microphone_count;
    g_autoptr(UrProblem) problem = g_new0(UrProblem, 1);
    problem->scene = scene;
    problem->progress = progress;
    problem->band_count = ur_subband_count(scene->simulation.rate);
    problem->count = ur_point_at(scene, UR_MICROPHONE, scene->points.microphone_count);
    problem->unknowns = g_new0(UrUnknown, problem->count + 2 * pairs);
    problem->observations = g_new0(UrObservation, pairs);
    add_room(problem);
    add_points(problem);
    int common_latency = -1;
    for (size_t pair = 0; pair < pairs; pair++)
        if (fitted[pair])
            add_observation(problem, recordings, pair, &common_latency);
    if (!find_horizon(problem, error))
        return NULL;

    for (size_t i = 0; i < problem->observation_count; i++)
        read_observation(&problem->observations[i], recordings->responses);
    problem->values = g_new(double, problem->count);
    for (size_t i = 0; i < problem->count; i++)
        problem->values[i] = problem->unknowns[i].start;
    return g_steal_pointer(&problem);
}

void ur_problem_free(UrProblem *problem)
{
    if (!problem)
        return;
    for (size_t i = 0; i < problem->observation_count; i++)
        ur_subbands_clear(&problem->observations[i].bands);
    g_free(problem->observations);
    g_free(problem->unknowns);
    g_free(problem->values);
    g_free(problem);
}

void ur_problem_untie_bands(UrProblem *problem)
{
    for (int band = 1; band < UR_BAND_COUNT; band++)
        for (int wall = 0; wall < UR_WALL_COUNT; wall++)
            problem->unknowns[ur_loss_at(band, wall)].slot = new_slot(problem, UR_LOCK_ABSORPTION);
}

void ur_problem_confine(const UrProblem *problem, double *values)
{
    for (size_t at = UR_AT_LOSSES; at < UR_AT_POINTS; at++)
        values[at] = CLAMP(values[at], UR_MIN_LOSS, UR_MAX_LOSS);
    const UrScene *scene = problem->scene;
    const size_t end = ur_point_at(scene, UR_MICROPHONE, scene->points.microphone_count);
    for (size_t at = UR_AT_POINTS; at < end; at++) {
        double *walls = values + UR_AT_WALLS + 2 * ((at - UR_AT_POINTS) % 3);
        if (problem->unknowns[at].slot < 0) {
            walls[0] = fmin(walls[0], values[at]);
            walls[1] = fmax(walls[1], values[at]);
        }
        walls[1] = fmax(walls[1], walls[0] + UR_MIN_ROOM_M);
        values[at] = CLAMP(values[at], walls[0], walls[1]);
    }
}
