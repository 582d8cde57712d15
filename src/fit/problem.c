#include "fit/problem.h"

#define SPEED_TOLERANCE 0.004 /* of the speed of sound: a little over two kelvin */
#define LOSS_TOLERANCE 2.0
#define LATENCY_TOLERANCE_S 0.0005
#define AZIMUTH_TOLERANCE 60.0 /* degrees */
#define ELEVATION_TOLERANCE 15.0
#define DIRECTIVITY_TOLERANCE_DB 2.0
#define LONGEST_S 0.3 /* of a recording, after its direct sound */
#define SHORTEST_S 0.02
#define USUAL_IMAGES 40000.0
#define MOST_IMAGES 2000000.0

static int new_slot(UrProblem *problem, UrLock lock)
{
    return ur_problem_is_locked(problem, lock) ? -1 : (int)problem->slot_count++;
}

static void add_room(UrProblem *problem)
{
    const UrFitModel *model = problem->model;
    const UrRoom *room = &model->room;
    for (int wall = 0; wall < UR_WALL_COUNT; wall++) {
        problem->unknowns[UR_AT_WALLS + wall] =
            (UrUnknown){ur_wall_position(room->size, model->centre, wall), model->wall_tolerance,
                        new_slot(problem, UR_LOCK_WALLS)};
        const int slot = new_slot(problem, UR_LOCK_ABSORPTION);
        for (int band = 0; band < UR_BAND_COUNT; band++) {
            const double loss = -0.5 * log1p(-room->absorption[wall][band]);
            problem->unknowns[ur_loss_at(band, wall)] =
                (UrUnknown){CLAMP(loss, UR_MIN_LOSS, UR_MAX_LOSS), LOSS_TOLERANCE, slot};
        }
    }
    problem->unknowns[UR_AT_SPEED] =
        (UrUnknown){room->speed, SPEED_TOLERANCE * room->speed, new_slot(problem, UR_LOCK_SPEED)};
    /* A point stays locked unless a fitted pair has it. */
    for (size_t i = 0; i < 3 * model->point_count; i++)
        problem->unknowns[UR_AT_POINTS + i] =
            (UrUnknown){model->points[i / 3].axis[i % 3], model->point_tolerance, -1};
}

/* Returns where the point's coordinates lie. */
static size_t free_point(UrProblem *problem, size_t point, UrLock lock)
{
    const size_t at = UR_AT_POINTS + 3 * point;
    for (size_t axis = 0; axis < 3 && problem->unknowns[at + axis].slot < 0; axis++) {
        const int slot = new_slot(problem, lock);
        for (size_t other = 0; other < problem->model->point_count; other++)
            if (ur_fit_points_are_joined(problem->model, point, other))
                problem->unknowns[UR_AT_POINTS + 3 * other + axis].slot = slot;
    }
    return at;
}

static size_t add_unknown(UrProblem *problem, UrUnknown unknown)
{
    problem->unknowns[problem->count] = unknown;
    return problem->count++;
}

static void add_patterns(UrProblem *problem)
{
    const UrFitModel *model = problem->model;
    problem->patterns_at = problem->count;
    for (size_t i = 0; model->fits_directivity && i < model->speaker_count; i++) {
        const UrTransducer *given = &model->patterns[i];
        add_unknown(problem, (UrUnknown){given->aim.azimuth, AZIMUTH_TOLERANCE, -1});
        add_unknown(problem, (UrUnknown){given->aim.elevation, ELEVATION_TOLERANCE, -1});
        for (int band = 0; band < UR_BAND_COUNT; band++)
            add_unknown(problem,
                        (UrUnknown){given->directivity_db[band], DIRECTIVITY_TOLERANCE_DB, -1});
    }
    problem->patterns_end = problem->count;
}

/* Returns where the loudspeaker's pattern lies, or 0 if it is not fitted. */
static size_t free_pattern(UrProblem *problem, size_t speaker)
{
    const UrFitModel *model = problem->model;
    if (!model->fits_directivity || model->patterns[speaker].kind != UR_PATTERN_TWO_WAY)
        return 0;
    const size_t at = problem->patterns_at + speaker * UR_PATTERN_UNKNOWNS;
    for (size_t n = at; n < at + UR_PATTERN_UNKNOWNS && problem->unknowns[n].slot < 0; n++)
        problem->unknowns[n].slot = new_slot(problem, 0);
    return at;
}

static void add_observation(UrProblem *problem, const UrSignals *recordings, const UrFitPair *pair,
                            int *common_latency)
{
    UrObservation *added = &problem->observations[problem->observation_count++];
    added->speaker_at = free_point(problem, pair->speaker, UR_LOCK_SPEAKERS);
    added->microphone_at =
        free_point(problem, problem->model->speaker_count + pair->microphone, UR_LOCK_MICROPHONES);
    added->pattern_at = free_pattern(problem, pair->speaker);
    added->sender = &problem->model->patterns[pair->speaker];
    added->receiver = &problem->model->patterns[problem->model->speaker_count + pair->microphone];
    const bool reversed = pair->looks_reversed && !ur_problem_is_locked(problem, UR_LOCK_POLARITY);
    added->gain_at = add_unknown(problem, (UrUnknown){reversed ? -1 : 1, 1, new_slot(problem, 0)});
    if (pair->latency == UR_LATENCY_COMMON && *common_latency < 0)
        *common_latency = new_slot(problem, UR_LOCK_LATENCY);
    const int slot = pair->latency == UR_LATENCY_OWN      ? new_slot(problem, UR_LOCK_LATENCY)
                     : pair->latency == UR_LATENCY_COMMON ? *common_latency
                                                          : -1;
    added->latency_at = add_unknown(problem, (UrUnknown){0, LATENCY_TOLERANCE_S, slot});

    added->arrival = ur_fit_arrival(problem->model, pair);
    const float *samples = ur_signals_at(recordings, pair->microphone, pair->speaker);
    const double seconds = added->arrival + LONGEST_S;
    const size_t length = MIN(recordings->length, (size_t)(seconds * recordings->rate));
    const float scale = (float)(1 / sqrt(ur_energy(samples, length) + 1e-60));
    added->bands = ur_subbands_split(samples, recordings->length, recordings->rate, seconds, NULL);
    for (int band = 0; band < UR_BAND_COUNT; band++)
        for (size_t n = 0; n < added->bands.lengths[band]; n++)
            added->bands.samples[band][n] *= scale;
}

/* When so many images have arrived. */
static double time_of_images(const UrRoom *room, double images)
{
    const double volume = room->size.x * room->size.y * room->size.z;
    return cbrt(images * volume * 3 / (4 * G_PI)) / room->speed;
}

bool ur_problem_init(UrProblem *problem, const UrSignals *recordings, const UrFitPair *pairs,
                     size_t count)
{
    const UrFitModel *model = problem->model;
    double latest = 0;
    for (size_t i = 0; i < count; i++)
        latest = fmax(latest, ur_fit_arrival(model, &pairs[i]));
    const double needed = fmin(latest + SHORTEST_S, 4 * latest + SHORTEST_S / 4);
    if (needed > time_of_images(&model->room, MOST_IMAGES))
        return false;
    problem->horizon = fmax(time_of_images(&model->room, USUAL_IMAGES), needed);
    problem->octaves = ur_fitted_octaves(model);
    problem->count = UR_AT_POINTS + 3 * model->point_count;
    problem->unknowns =
        g_new0(UrUnknown, problem->count + UR_PATTERN_UNKNOWNS * model->speaker_count + 2 * count);
    problem->observations = g_new0(UrObservation, count);
    add_room(problem);
    add_patterns(problem);
    int common_latency = -1;
    for (size_t i = 0; i < count; i++)
        add_observation(problem, recordings, &pairs[i], &common_latency);
    problem->values = g_new(double, problem->count);
    for (size_t i = 0; i < problem->count; i++)
        problem->values[i] = problem->unknowns[i].start;
    return true;
}

void ur_problem_clear(UrProblem *problem)
{
    for (size_t i = 0; i < problem->observation_count; i++)
        ur_subbands_clear(&problem->observations[i].bands);
    g_free(problem->observations);
    g_free(problem->unknowns);
    g_free(problem->values);
}

UrRoom ur_problem_room(const UrProblem *problem, const double *values, UrVector *centre)
{
    UrRoom room = problem->model->room;
    room.speed = values[UR_AT_SPEED];
    for (int axis = 0; axis < 3; axis++) {
        const double *walls = values + UR_AT_WALLS + 2 * axis;
        room.size.axis[axis] = walls[1] - walls[0];
        centre->axis[axis] = (walls[0] + walls[1]) / 2;
    }
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        for (int band = 0; band < UR_BAND_COUNT; band++)
            room.absorption[wall][band] = -expm1(-2 * values[ur_loss_at(band, wall)]);
    return room;
}

UrTransducer ur_problem_sender(const UrObservation *observation, const double *values)
{
    UrTransducer sender = *observation->sender;
    if (observation->pattern_at == 0)
        return sender;
    const double *found = values + observation->pattern_at;
    sender.aim = (UrAim){found[0], found[UR_AT_ELEVATION]};
    for (int band = 0; band < UR_BAND_COUNT; band++)
        sender.directivity_db[band] = found[UR_AT_DIRECTIVITY + band];
    return sender;
}

void ur_problem_limits(const UrProblem *problem, size_t at, double limits[2])
{
    const bool is_loss = at >= UR_AT_LOSSES && at < UR_AT_POINTS;
    limits[0] = is_loss ? UR_MIN_LOSS : -INFINITY;
    limits[1] = is_loss ? UR_MAX_LOSS : INFINITY;
    if (at < problem->patterns_at || at >= problem->patterns_end)
        return;
    const size_t part = (at - problem->patterns_at) % UR_PATTERN_UNKNOWNS;
    if (part >= UR_AT_ELEVATION) {
        limits[0] = part == UR_AT_ELEVATION ? -90 : 0;
        limits[1] = part == UR_AT_ELEVATION ? 90 : UR_MAX_DIRECTIVITY_DB;
    }
}

void ur_problem_untie_bands(UrProblem *problem)
{
    for (int band = 1; band < UR_BAND_COUNT; band++)
        for (int wall = 0; wall < UR_WALL_COUNT; wall++)
            problem->unknowns[ur_loss_at(band, wall)].slot = new_slot(problem, UR_LOCK_ABSORPTION);
}

void ur_problem_confine(const UrProblem *problem, double *values)
{
    for (size_t at = 0; at < problem->count; at++) {
        double limits[2];
        ur_problem_limits(problem, at, limits);
        values[at] = CLAMP(values[at], limits[0], limits[1]);
    }
    for (size_t at = UR_AT_POINTS; at < UR_AT_POINTS + 3 * problem->model->point_count; at++) {
        double *walls = values + UR_AT_WALLS + 2 * ((at - UR_AT_POINTS) % 3);
        if (problem->unknowns[at].slot < 0) {
            walls[0] = fmin(walls[0], values[at]);
            walls[1] = fmax(walls[1], values[at]);
        }
        walls[1] = fmax(walls[1], walls[0] + UR_MIN_ROOM_M);
        values[at] = CLAMP(values[at], walls[0], walls[1]);
    }
}
