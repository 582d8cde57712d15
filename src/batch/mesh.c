#include "batch/mesh.h"

#include <glib/gi18n.h>

#include "batch/values.h"
#include "scene/derived.h"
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
    const double listener = listener_along(mesh, axis), half = scene->room.size.axis[axis] / 2;
    double low = -INFINITY, high = INFINITY;
    for (size_t m = 0; m < moving_count(mesh); m++) {
        const double centred = ur_scene_centred(scene, mesh->moving, m).axis[axis];
        low = fmax(low, listener - half - centred);
        high = fmin(high, listener + half - centred);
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

static bool add_axis(UrMesh *mesh, int axis, const char *text, GError **error)
{
    if (!text) {
        const double listener = listener_along(mesh, axis);
        mesh->coordinates[axis] = g_array_new(FALSE, FALSE, sizeof listener);
        g_array_append_val(mesh->coordinates[axis], listener);
        return true;
    }
    mesh->coordinates[axis] = ur_coordinates_parse(text, error);
    if (!mesh->coordinates[axis] || !check_inside(mesh, axis, mesh->coordinates[axis], error)) {
        g_prefix_error(error, "%c: ", "xyz"[axis]);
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
        points->listeners[m].radius = 0;
    }
}

UrMesh *ur_mesh_new(const UrScene *scene, bool for_filters, const char *const axes[3],
                    GError **error)
{
    g_autoptr(UrMesh) mesh = g_new(UrMesh, 1);
    *mesh = (UrMesh){ur_scene_copy(scene), UR_MICROPHONE, .count = 1};
    if (for_filters && ur_scene_has_listeners(scene))
        move_listeners(mesh);
    for (int axis = 0; axis < 3; axis++)
        if (!add_axis(mesh, axis, axes[axis], error))
            return NULL;
    return g_steal_pointer(&mesh);
}

void ur_mesh_free(UrMesh *mesh)
{
    for (int axis = 0; axis < 3; axis++)
        g_clear_pointer(&mesh->coordinates[axis], g_array_unref);
    ur_scene_free(mesh->scene);
    g_free(mesh);
}

size_t ur_mesh_index(const UrMesh *mesh, size_t point, int axis)
{
    for (int faster = 2; faster > axis; faster--)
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

static void place_points(const UrMesh *mesh, size_t point, UrVector *points)
{
    const UrVector position = ur_mesh_position(mesh, point);
    for (int a = 0; a < 3; a++) {
        const double listener = listener_along(mesh, a);
        for (size_t m = 0; m < moving_count(mesh); m++)
            points[m].axis[a] =
                position.axis[a] +
                (ur_scene_point(mesh->scene, mesh->moving, m)->position.axis[a] - listener);
    }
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
    for (size_t m = 0; m < moving_count(mesh); m++)
        ur_scene_point(scene, mesh->moving, m)->position = points[m];
    return scene;
}
