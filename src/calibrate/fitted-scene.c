#include "calibrate/fitted-scene.h"

#include "calibrate/frame.h"
#include "patterns/load.h"
#include "scene/derived.h"
#include "scene/guesses.h"
#include "scene/patterns.h"
#include "scene/routing.h"

/* Far finer than any fit, and still easy to read in a file. */
enum { METRE_DECIMALS = 6, SPEED_DECIMALS = 4, ABSORPTION_DECIMALS = 5, SECOND_DECIMALS = 8 };

UrFitModel *ur_scene_fit_model(const UrScene *scene)
{
    UrFitModel *model = g_new(UrFitModel, 1);
    *model = (UrFitModel){.room = ur_scene_room(scene),
                          .centre = ur_scene_centre(scene),
                          .speaker_count = scene->points.speaker_count,
                          .source = scene->learned.source,
                          .sampling = ur_scene_sampling(scene),
                          .locks = scene->calibration.locks,
                          .wall_tolerance = scene->calibration.wall_tolerance,
                          .point_tolerance = scene->calibration.point_tolerance,
                          .band = {scene->calibration.band[0], scene->calibration.band[1]}};
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++) {
            UrTransducer *pattern = &model->patterns[model->point_count];
            /* Only a point without recordings can fail, and the fit has no use for its pattern. */
            if (!ur_transducer_load(scene, kind, i, pattern, NULL))
                *pattern = (UrTransducer){0};
            model->points[model->point_count++] = ur_scene_point(scene, kind, i)->position;
        }
    return model;
}

GArray *ur_scene_fit_pairs(const UrScene *scene, const UrRecordings *recordings)
{
    GArray *pairs = g_array_new(false, false, sizeof(UrFitPair));
    const UrAlign align = scene->recordings.conditioning.align;
    for (size_t speaker = 0; speaker < scene->points.speaker_count; speaker++)
        for (size_t microphone = 0; microphone < scene->points.microphone_count; microphone++) {
            const size_t index = ur_signals_index(recordings->responses, microphone, speaker);
            if (!recordings->present[index])
                continue;
            UrFitPair pair = {speaker, microphone, recordings->pairs[index].looks_reversed,
                              align == UR_ALIGN_NONE ? UR_LATENCY_EXACT : UR_LATENCY_COMMON};
            if ((align != UR_ALIGN_COMMON && align != UR_ALIGN_NONE) ||
                !isnan(ur_scene_find_measurement(scene, speaker, microphone)->latency))
                pair.latency = UR_LATENCY_OWN;
            g_array_append_val(pairs, pair);
        }
    return pairs;
}

static double rounded(double value, int decimals)
{
    const double unit = pow(10, decimals);
    return round(value * unit) / unit + 0.0;
}

static void set_walls(UrScene *scene, const UrFitModel *model)
{
    for (int axis = 0; axis < 3; axis++) {
        /* Outwards, so that a point on a wall stays in the room. */
        const double size = model->room.size.axis[axis] + 2 * pow(10, -METRE_DECIMALS);
        const double origin =
            model->centre.axis[axis] - (scene->room.origin == UR_ORIGIN_CORNER ? size / 2 : 0);
        scene->room.size.axis[axis] = rounded(size, METRE_DECIMALS);
        scene->room.offset.axis[axis] = rounded(origin, METRE_DECIMALS);
    }
}

static void set_absorption(UrScene *scene, const UrRoom *room)
{
    for (int wall = 0; wall < UR_WALL_COUNT; wall++) {
        double *bands = scene->room.walls.bands[wall];
        bool is_flat = true;
        for (int band = 0; band < UR_BAND_COUNT; band++) {
            bands[band] = rounded(room->absorption[wall][band], ABSORPTION_DECIMALS);
            is_flat &= bands[band] == bands[0];
        }
        if (!is_flat)
            continue;
        scene->room.walls.absorption[wall] = bands[0];
        for (int band = 0; band < UR_BAND_COUNT; band++)
            bands[band] = NAN;
    }
}

/* Rounding must not take a point through a wall, nor move one that the fit left alone. */
static void set_point(UrVector *position, UrVector found, const UrFitModel *model)
{
    for (int axis = 0; axis < 3; axis++) {
        const double value = found.axis[axis];
        const double gap = model->room.size.axis[axis] / 2 - fabs(value - model->centre.axis[axis]);
        if (value != position->axis[axis])
            position->axis[axis] =
                gap > pow(10, -METRE_DECIMALS) ? rounded(value, METRE_DECIMALS) : value;
    }
}

static void set_pattern(UrScene *scene, size_t speaker, const UrTransducer *found)
{
    if (found->kind != UR_PATTERN_TWO_WAY)
        return;
    ur_scene_turn_point(
        scene, UR_SPEAKER, speaker,
        (UrAim){rounded(remainder(found->aim.azimuth, 360), 1), rounded(found->aim.elevation, 1)});
    for (int band = 0; band < UR_BAND_COUNT; band++)
        scene->points.speakers[speaker].directivity[band] = rounded(found->directivity_db[band], 2);
}

/* A latency that was found from the positions would move with them, so each is written down. */
static void set_latency(UrScene *scene, const UrFitPair *pair, const UrRecordings *recordings)
{
    double *latency =
        pair->latency == UR_LATENCY_OWN
            ? &ur_scene_find_measurement(scene, pair->speaker, pair->microphone)->latency
            : &scene->recordings.conditioning.latency;
    const size_t index = ur_signals_index(recordings->responses, pair->microphone, pair->speaker);
    const double start = pair->latency == UR_LATENCY_OWN ? 0 : recordings->pairs[index].take->start;
    if (pair->latency != UR_LATENCY_EXACT &&
        (isnan(*latency) || !(scene->calibration.locks & UR_LOCK_LATENCY)))
        *latency = rounded(start + recordings->pairs[index].latency + pair->delay, SECOND_DECIMALS);
}

UrScene *ur_fitted_scene(const UrScene *given, const UrFitModel *model, const GArray *pairs,
                         const UrRecordings *recordings)
{
    UrScene *scene = ur_scene_copy(given);
    /* The fit kept the aims while it moved the points. */
    ur_scene_fix_aims(scene);
    if (!(model->locks & UR_LOCK_WALLS))
        set_walls(scene, model);
    if (!(model->locks & UR_LOCK_ABSORPTION))
        set_absorption(scene, &model->room);
    if (!(model->locks & UR_LOCK_SPEED))
        scene->room.speed = rounded(model->room.speed, SPEED_DECIMALS);
    const UrVector *found = model->points;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++)
            set_point(&ur_scene_point(scene, kind, i)->position, *found++, model);
    ur_move_listeners_with_microphones(scene, given);
    for (size_t i = 0; i < pairs->len; i++) {
        const UrFitPair *pair = &g_array_index(pairs, UrFitPair, i);
        set_latency(scene, pair, recordings);
        if (model->fits_directivity)
            set_pattern(scene, pair->speaker, &model->patterns[pair->speaker]);
        ur_scene_find_measurement(scene, pair->speaker, pair->microphone)->is_fitted = true;
    }
    scene->learned.source = model->source;
    if (!ur_scene_has_listeners(scene))
        scene->design.method = UR_METHOD_ROBUST;
    ur_scene_carry_guesses(scene, given);
    return scene;
}
