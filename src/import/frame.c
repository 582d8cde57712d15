#include "import/frame.h"

#include "scene/derived.h"

#define MARGIN_M 0.5
/* Origins closer than this are taken as one origin that calibration has shifted. */
#define OTHER_ORIGIN_M 0.5
#define SAME_PLACE_M 0.1

static const UrVector ordinary_room = {{5, 4, 2.7}};

/* The whole table counts, so that a subset of it gets the same room. */
static void find_bounds(const UrPositionTable *table, int axis, double *low, double *high)
{
    *low = INFINITY;
    *high = -INFINITY;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (guint i = 0; i < table->points[kind]->len; i++) {
            const double value =
                g_array_index(table->points[kind], UrTablePoint, i).position.axis[axis];
            *low = MIN(*low, value);
            *high = MAX(*high, value);
        }
}

static double guess_side(const UrPositionTable *table, int axis, bool centred)
{
    double low, high;
    find_bounds(table, axis, &low, &high);
    if (isinf(low))
        return ordinary_room.axis[axis];
    const double side = centred ? 2 * (MAX(-low, high) + MARGIN_M)
                                : high + CLAMP(low, MARGIN_M, high / 2 + MARGIN_M);
    return ceil(side * 10 - 1e-9) / 10;
}

/* The origin is the room's centre if a z is negative, or the floor's middle if an x or y is. */
static void frame_room(UrScene *scene, const UrPositionTable *table, UrVector size)
{
    double low[3], high;
    for (int axis = 0; axis < 3; axis++)
        find_bounds(table, axis, &low[axis], &high);
    const bool from_centre = low[2] < 0, from_middle = from_centre || MIN(low[0], low[1]) < 0;

    scene->room.size = size;
    for (int axis = 0; axis < 3 && size.x == 0; axis++)
        scene->room.size.axis[axis] =
            guess_side(table, axis, axis == 2 ? from_centre : from_middle);
    scene->room.origin = from_centre ? UR_ORIGIN_CENTRE : UR_ORIGIN_CORNER;
    scene->room.offset = from_middle && !from_centre
                             ? (UrVector){{-scene->room.size.x / 2, -scene->room.size.y / 2, 0}}
                             : (UrVector){{0}};
}

void ur_import_frame_room(UrScene *scene, const UrPositionTable *table)
{
    frame_room(scene, table, table->room);
    scene->guessed.size = table->room.x == 0 ? scene->room.size : (UrVector){{NAN, NAN, NAN}};
}

bool ur_import_frame_holds(const UrScene *scene, UrVector position, double margin)
{
    const UrVector centre = ur_scene_centre(scene);
    for (int axis = 0; axis < 3; axis++)
        if (fabs(position.axis[axis] - centre.axis[axis]) >
            scene->room.size.axis[axis] / 2 + margin)
            return false;
    return true;
}

/* Scores an origin: 1 for each row inside the room, and 1 for each near one of the scene's
 * points. */
static size_t count_agreements(const UrScene *scene, const UrPositionTable *table, UrVector shift)
{
    size_t count = 0;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (guint i = 0; i < table->points[kind]->len; i++) {
            UrVector position = g_array_index(table->points[kind], UrTablePoint, i).position;
            bool meets = false;
            for (int axis = 0; axis < 3; axis++)
                position.axis[axis] += shift.axis[axis];
            for (size_t p = 0; p < ur_scene_point_count(scene, kind); p++)
                meets |=
                    ur_distance(position, ur_scene_point(scene, kind, p)->position) < SAME_PLACE_M;
            count += (size_t)ur_import_frame_holds(scene, position, SAME_PLACE_M) + meets;
        }
    return count;
}

UrVector ur_import_frame_shift(const UrScene *scene, const UrPositionTable *table)
{
    g_autoptr(UrScene) own = ur_scene_new();
    frame_room(own, table, table->room.x > 0 ? table->room : scene->room.size);
    /* The origin may be the room's centre even if every height is positive. */
    const UrVector centres[] = {ur_scene_centre(own), {{0}}}, to = ur_scene_centre(scene);
    UrVector best = {{0}};
    for (size_t i = 0; i < G_N_ELEMENTS(centres); i++) {
        const UrVector from = centres[i], shift = {{to.x - from.x, to.y - from.y, to.z - from.z}};
        if (ur_distance(from, to) > OTHER_ORIGIN_M &&
            count_agreements(scene, table, shift) > count_agreements(scene, table, best))
            best = shift;
    }
    return best;
}
