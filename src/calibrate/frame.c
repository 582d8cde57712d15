#include "calibrate/frame.h"

#include "scene/derived.h"

#define NEAREST_M 0.001
#define WALL_GAP_M 1e-6
#define STEPS_PER_METRE 1e6

static void shift_inside(UrVector *point, UrVector shift, UrVector centre, UrVector size)
{
    for (int axis = 0; axis < 3; axis++) {
        const double reach = size.axis[axis] / 2 - WALL_GAP_M;
        point->axis[axis] = CLAMP(point->axis[axis] + shift.axis[axis], centre.axis[axis] - reach,
                                  centre.axis[axis] + reach);
    }
}

void ur_keep_microphones_frame(UrFitModel *model, const UrScene *given, const GArray *pairs)
{
    if (model->locks & (UR_LOCK_WALLS | UR_LOCK_SPEAKERS | UR_LOCK_MICROPHONES))
        return;
    bool is_fitted[2 * UR_MAX_POINTS] = {0};
    for (guint i = 0; i < pairs->len; i++) {
        const UrFitPair *pair = &g_array_index(pairs, UrFitPair, i);
        is_fitted[pair->speaker] = true;
        for (size_t point = model->speaker_count; point < model->point_count; point++)
            is_fitted[point] |=
                ur_fit_points_are_joined(model, model->speaker_count + pair->microphone, point);
    }
    UrVector shift = {0};
    double count = 0;
    for (size_t m = 0; m < given->points.microphone_count; m++) {
        const size_t point = model->speaker_count + m;
        count += is_fitted[point];
        for (int axis = 0; axis < 3 && is_fitted[point]; axis++)
            shift.axis[axis] +=
                given->points.microphones[m].position.axis[axis] - model->points[point].axis[axis];
    }
    for (int axis = 0; axis < 3; axis++) {
        shift.axis[axis] /= count;
        model->centre.axis[axis] += shift.axis[axis];
    }
    for (size_t point = 0; point < model->point_count; point++)
        shift_inside(&model->points[point], is_fitted[point] ? shift : (UrVector){0}, model->centre,
                     model->room.size);
}

/* By inverse squares of distance: a listener at a microphone follows that one alone. */
static UrVector movement_at(const UrScene *fitted, const UrScene *given, UrVector place)
{
    UrVector sum = {0};
    double weights = 0;
    for (size_t m = 0; m < given->points.microphone_count; m++) {
        const UrVector before = given->points.microphones[m].position;
        const UrVector after = fitted->points.microphones[m].position;
        const double weight = pow(fmax(ur_distance(before, place), NEAREST_M), -2);
        weights += weight;
        for (int axis = 0; axis < 3; axis++)
            sum.axis[axis] += weight * (after.axis[axis] - before.axis[axis]);
    }
    for (int axis = 0; axis < 3; axis++)
        sum.axis[axis] /= weights;
    return sum;
}

void ur_move_listeners_with_microphones(UrScene *fitted, const UrScene *given)
{
    for (size_t i = 0; i < fitted->points.listener_count; i++) {
        UrVector *position = &fitted->points.listeners[i].position;
        shift_inside(position, movement_at(fitted, given, *position), ur_scene_centre(fitted),
                     fitted->room.size);
        for (int axis = 0; axis < 3; axis++)
            position->axis[axis] = round(position->axis[axis] * STEPS_PER_METRE) / STEPS_PER_METRE;
    }
}
