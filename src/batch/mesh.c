#include "batch/mesh.h"

#include <glib/gi18n.h>

#include "batch/values.h"
#include "scene/derived.h"
#include "scene/heads.h"
#include "scene/patterns.h"
#include "scene/routing.h"

static size_t moving_count(const UrMesh *mesh)
{
    return ur_scene_point_count(mesh->scene, mesh->moving);
}

static double listener_along(const UrMesh *mesh, int axis)
{
    double sum = 0;
    for (size_t m = 0; m < moving_count(mesh); m++)
        sum += ur_scene_point(mesh->scene, mesh->moving, m)->position.axis[axis];
    return sum / (double)moving_count(mesh);
}

/* The listener's range along one axis, with every microphone in the room. */
static bool check_inside(const UrMesh *mesh, int axis, const GArray *coordinates, GError **error)
{
    const UrScene *scene = mesh->scene;
    const double centre = ur_scene_centre(scene).axis[axis], half = scene->room.size.axis[axis] / 2;
    double low = -INFINITY, high = INFINITY;
    for (size_t i = 0; i < mesh->coordinates[UR_MESH_TURN]->len * moving_count(mesh); i++) {
        low = fmax(low, centre - half - mesh->offsets[i].axis[axis]);
        high = fmin(high, centre + half - mesh->offsets[i].axis[axis]);
    }
    for (size_t i = 0; i < coordinates->len; i++) {
        const double value = g_array_index(coordinates, double, i), rounding = 1e-9;
        if (value < low - rounding || value > high + rounding)
            return ur_fail(error, UR_ERROR_INVALID,
                           _("%s m puts a microphone outside the room; the listener can go from %s "
                             "to %s m"),
                           ur_number_significant(value, 6).text, ur_number_significant(low, 6).text,
                           ur_number_significant(high, 6).text);
    }
    return true;
}

static void find_offsets(UrMesh *mesh)
{
    const GArray *turns = mesh->coordinates[UR_MESH_TURN];
    UrVector *offset = mesh->offsets = g_new0(UrVector, (turns->len * moving_count(mesh)));
    for (size_t t = 0; t < turns->len; t++) {
        g_autoptr(UrScene) turned = ur_scene_copy(mesh->scene);
        ur_scene_turn_together(turned, mesh->moving, g_array_index(turns, double, t));
        for (size_t m = 0; m < moving_count(mesh); m++, offset++)
            for (int axis = 0; axis < 3; axis++)
                offset->axis[axis] = ur_scene_point(turned, mesh->moving, m)->position.axis[axis] -
                                     listener_along(mesh, axis);
    }
}

static bool add_axis(UrMesh *mesh, int axis, const char *text, GError **error)
{
    const bool is_turn = axis == UR_MESH_TURN;
    if (text) {
        mesh->coordinates[axis] = ur_coordinates_parse(text, is_turn ? "°" : "m", error);
    } else {
        const double present = is_turn ? 0 : listener_along(mesh, axis);
        mesh->coordinates[axis] = g_array_new(FALSE, FALSE, sizeof present);
        g_array_append_val(mesh->coordinates[axis], present);
    }
    if (!mesh->coordinates[axis] || (!is_turn && (text || mesh->turns) &&
                                     !check_inside(mesh, axis, mesh->coordinates[axis], error))) {
        g_prefix_error(error, "%s: ", (const char *[]){"x", "y", "z", "turn"}[axis]);
        return false;
    }
    const guint count = mesh->coordinates[axis]->len;
    if (mesh->count > UR_MAX_MESH_POINTS / count)
        return ur_fail(error, UR_ERROR_LIMIT, _("a grid may have at most %d points"),
                       UR_MAX_MESH_POINTS);
    mesh->count *= count;
    return true;
}

/* Recordings stay where they were made, so microphones that stand for listeners are copied. */
static void move_listeners(UrMesh *mesh)
{
    UrPoints *points = &mesh->scene->points;
    mesh->moving = UR_LISTENER;
    if (points->listener_count > 0)
        return;
    for (size_t m = 0; m < points->microphone_count; m++) {
        ur_scene_add_point(mesh->scene, UR_LISTENER, points->microphones[m].position, NULL);
        UrPoint *listener = &points->listeners[m];
        listener->radius = 0;
        listener->pattern = g_strdupv(points->microphones[m].pattern);
        listener->pattern_channel = points->microphones[m].pattern_channel;
        memcpy(listener->aim, points->microphones[m].aim, sizeof listener->aim);
    }
}

UrMesh *ur_mesh_new(const UrScene *scene, bool for_filters, const char *const axes[UR_MESH_AXES],
                    GError **error)
{
    g_autoptr(UrMesh) mesh = g_new(UrMesh, 1);
    *mesh = (UrMesh){ur_scene_copy(scene), UR_MICROPHONE, .turns = axes[UR_MESH_TURN] != NULL,
                     .count = 1};
    ur_scene_fix_aims(mesh->scene);
    if (for_filters && ur_scene_has_listeners(scene))
        move_listeners(mesh);
    if (mesh->turns && !ur_scene_can_turn(mesh->scene, mesh->moving))
        return ur_fail_null(error, UR_ERROR_INVALID,
                            _("turning changes nothing here; it takes a head, a pattern, or points "
                              "side by side"));
    if (!add_axis(mesh, UR_MESH_TURN, axes[UR_MESH_TURN], error))
        return NULL;
    find_offsets(mesh);
    for (int axis = 0; axis < 3; axis++)
        if (!add_axis(mesh, axis, axes[axis], error))
            return NULL;
    return g_steal_pointer(&mesh);
}

void ur_mesh_free(UrMesh *mesh)
{
    for (int axis = 0; axis < UR_MESH_AXES; axis++)
        g_clear_pointer(&mesh->coordinates[axis], g_array_unref);
    g_free(mesh->offsets);
    ur_scene_free(mesh->scene);
    g_free(mesh);
}

size_t ur_mesh_index(const UrMesh *mesh, size_t point, int axis)
{
    for (int faster = UR_MESH_TURN; faster > axis; faster--)
        point /= mesh->coordinates[faster]->len;
    return point % mesh->coordinates[axis]->len;
}

UrVector ur_mesh_position(const UrMesh *mesh, size_t point)
{
    UrVector position;
    for (int a = 0; a < 3; a++)
        position.axis[a] =
            g_array_index(mesh->coordinates[a], double, ur_mesh_index(mesh, point, a));
    return position;
}

double ur_mesh_turn(const UrMesh *mesh, size_t point)
{
    return g_array_index(mesh->coordinates[UR_MESH_TURN], double,
                         ur_mesh_index(mesh, point, UR_MESH_TURN));
}

static void place_points(const UrMesh *mesh, size_t point, UrVector *points)
{
    const UrVector position = ur_mesh_position(mesh, point);
    const UrVector *offsets =
        mesh->offsets + ur_mesh_index(mesh, point, UR_MESH_TURN) * moving_count(mesh);
    for (size_t m = 0; m < moving_count(mesh); m++)
        for (int a = 0; a < 3; a++)
            points[m].axis[a] = position.axis[a] + offsets[m].axis[a];
}

bool ur_mesh_is_usable(const UrMesh *mesh, size_t point)
{
    UrVector points[UR_MAX_POINTS];
    place_points(mesh, point, points);
    for (size_t m = 0; m < moving_count(mesh); m++)
        for (size_t s = 0; s < mesh->scene->points.speaker_count; s++)
            if (ur_distance(points[m], mesh->scene->points.speakers[s].position) <
                UR_MIN_DISTANCE_M + ur_scene_point(mesh->scene, mesh->moving, m)->radius)
                return false;
    return true;
}

UrScene *ur_mesh_scene(const UrMesh *mesh, size_t point)
{
    UrVector points[UR_MAX_POINTS];
    place_points(mesh, point, points);
    UrScene *scene = ur_scene_copy(mesh->scene);
    ur_scene_turn_together(scene, mesh->moving, ur_mesh_turn(mesh, point));
    for (size_t m = 0; m < moving_count(mesh); m++)
        ur_scene_point(scene, mesh->moving, m)->position = points[m];
    return scene;
}
