#include "panes/geometry-edit.h"

#include "scene/derived.h"
#include "scene/patterns.h"

enum { SPIRAL_STEPS = 600 };
static const double GOLDEN_ANGLE = 2.399963229728653;

/* Rounds to a multiple of 1 / `steps` metres, staying inside the walls. */
static double keep_inside(const UrScene *scene, int axis, double value, double steps)
{
    const double centre = ur_scene_centre(scene).axis[axis], half = scene->room.size.axis[axis] / 2;
    const double least = ceil((centre - half) * steps + 1e-6);
    const double most = floor((centre + half) * steps - 1e-6);
    /* Adding zero turns -0 into 0. */
    return CLAMP(round(value * steps), least, most) / steps + 0.0;
}

void ur_geometry_move(UrScene *scene, UrPointKind kind, size_t index, UrVector wanted)
{
    UrVector position = ur_scene_point(scene, kind, index)->position;
    for (int axis = 0; axis < 3; axis++)
        if (wanted.axis[axis] != position.axis[axis])
            position.axis[axis] = keep_inside(scene, axis, wanted.axis[axis], 1000);
    ur_scene_move_point(scene, kind, index, position);
}

/* The horizontal distance to the nearest wall or point. */
static double clearance(const UrScene *scene, UrVector place)
{
    const UrVector centre = ur_scene_centre(scene);
    double least = fmin(scene->room.size.x / 2 - fabs(place.x - centre.x),
                        scene->room.size.y / 2 - fabs(place.y - centre.y));
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_LISTENER; kind++)
        for (size_t n = 0; n < ur_scene_point_count(scene, kind); n++) {
            const UrVector other = ur_scene_point(scene, kind, n)->position;
            least = fmin(least, hypot(place.x - other.x, place.y - other.y));
        }
    return least;
}

static UrVector amid_microphones(const UrScene *scene)
{
    const size_t count = scene->points.microphone_count;
    UrVector middle = {0};
    for (int axis = 0; axis < 3; axis++) {
        for (size_t n = 0; n < count; n++)
            middle.axis[axis] += scene->points.microphones[n].position.axis[axis] / (double)count;
        middle.axis[axis] = keep_inside(scene, axis, middle.axis[axis], 1000);
    }
    return middle;
}

static UrVector free_place(const UrScene *scene, UrPointKind kind)
{
    if (kind == UR_LISTENER && scene->points.listener_count == 0)
        return amid_microphones(scene);
    const UrVector last =
        ur_scene_point(scene, kind, ur_scene_point_count(scene, kind) - 1)->position;
    const double enough = fmin(scene->room.size.x, scene->room.size.y) / 8;
    UrVector best = last;
    double best_clearance = -1;
    for (int n = 1; n <= SPIRAL_STEPS && best_clearance < enough; n++) {
        const double radius = enough * sqrt(0.2 * n), angle = n * GOLDEN_ANGLE;
        const UrVector place = {{keep_inside(scene, 0, last.x + radius * cos(angle), 100),
                                 keep_inside(scene, 1, last.y + radius * sin(angle), 100), last.z}};
        const double clear = clearance(scene, place);
        if (clear > best_clearance) {
            best = place;
            best_clearance = clear;
        }
    }
    return best;
}

bool ur_geometry_add(UrScene *scene, UrPointKind kind, GError **error)
{
    return ur_scene_add_point(scene, kind, free_place(scene, kind), error);
}

bool ur_geometry_add_head(UrScene *scene, UrPointKind kind, GError **error)
{
    if (!ur_scene_add_head(scene, kind, free_place(scene, kind), (UrAim){NAN, NAN}, NULL, error))
        return false;
    const size_t ear = ur_scene_point_count(scene, kind) - 1;
    ur_scene_turn_point(scene, kind, ear,
                        (UrAim){round(ur_scene_aim(scene, kind, ear).azimuth) + 0.0});
    return true;
}
