#include "import/geometry.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "scene/derived.h"
#include "tables/point-words.h"

#define MARGIN_M 0.5
#define SUSPECT_SIZE_M 100.0

static const UrVector ordinary_room = {{5, 4, 2.7}};

static bool has_recording(const UrImportPlan *plan, UrPointKind kind, size_t index)
{
    for (guint i = 0; i < plan->entries->len; i++)
        if (ur_import_entry(plan, i)->points[kind] == index &&
            ur_import_entry_is_used(plan, ur_import_entry(plan, i)))
            return true;
    return false;
}

/* A point keeps the name that it had in the files, where the scene numbers it otherwise. */
static char *name_point(const char *label, const UrTablePoint *row, size_t index)
{
    const int number = ur_word_number(label);
    if (row && row->name)
        return g_strdup(row->name);
    if (number < 0)
        return g_strdup(label);
    /* Translators: the number that a loudspeaker or microphone has in the user's files. */
    return (size_t)number == index + 1 ? NULL : g_strdup_printf(_("No. %d"), number);
}

static bool add_points(UrImported *imported, const UrImportPlan *plan, UrPointKind kind,
                       bool *renumbered, GError **error)
{
    g_autofree const UrTablePoint **rows = ur_import_positions(plan, kind);
    imported->indices[kind] = g_new(int, plan->points[kind]->len);
    for (guint i = 0; i < plan->points[kind]->len; i++) {
        const UrImportPoint *point = ur_import_point(plan, kind, i);
        imported->indices[kind][i] = -1;
        if (!point->used || !has_recording(plan, kind, i))
            continue;
        if (!rows[i] && plan->table->points[kind]->len > 0)
            return ur_fail(error, UR_ERROR_INVALID,
                           kind == UR_SPEAKER
                               ? _("%s has no position for loudspeaker %s. Add one, leave that "
                                   "loudspeaker out, or swap loudspeakers and microphones.")
                               : _("%s has no position for microphone %s. Add one, leave that "
                                   "microphone out, or swap loudspeakers and microphones."),
                           plan->table_name, point->label);

        const size_t index = plan->base && rows[i] ? (size_t)rows[i]->number - 1
                                                   : ur_scene_point_count(imported->scene, kind);
        imported->indices[kind][i] = (int)index;
        const int number = ur_word_number(point->label);
        *renumbered |= number >= 0 && (size_t)number != index + 1;
        if (plan->base)
            continue;
        if (!ur_scene_add_point(imported->scene, kind,
                                rows[i] ? rows[i]->position : (UrVector){{0}}, error))
            return false;
        ur_scene_point(imported->scene, kind, index)->name =
            name_point(point->label, rows[i], index);
    }
    return true;
}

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

/* Negative heights count from the room's centre, and other negatives from the floor's middle. */
static void frame_room(UrScene *scene, const UrPositionTable *table)
{
    double low[3], high;
    for (int axis = 0; axis < 3; axis++)
        find_bounds(table, axis, &low[axis], &high);
    const bool from_centre = low[2] < 0, from_middle = from_centre || MIN(low[0], low[1]) < 0;

    scene->size = table->room;
    for (int axis = 0; axis < 3 && table->room.x == 0; axis++)
        scene->size.axis[axis] = guess_side(table, axis, axis == 2 ? from_centre : from_middle);
    scene->origin = from_centre ? UR_ORIGIN_CENTRE : UR_ORIGIN_CORNER;
    if (from_middle && !from_centre)
        scene->offset = (UrVector){{-scene->size.x / 2, -scene->size.y / 2, 0}};
}

/* In a row across the room, and off its planes of symmetry. */
static void place_in_row(UrScene *scene, UrPointKind kind)
{
    const size_t count = ur_scene_point_count(scene, kind);
    const UrVector centre = ur_scene_centre(scene);
    for (size_t i = 0; i < count; i++) {
        const double across = ((double)i + 0.5) / (double)count - 0.5;
        const UrVector share = kind == UR_SPEAKER ? (UrVector){{-0.27, 0.7 * across + 0.04, -0.04}}
                                                  : (UrVector){{0.19, 0.3 * across - 0.07, -0.06}};
        for (int axis = 0; axis < 3; axis++)
            ur_scene_point(scene, kind, i)->position.axis[axis] =
                round(1000 * (centre.axis[axis] + share.axis[axis] * scene->size.axis[axis])) /
                1000;
    }
}

static void describe_room(UrImported *imported, const UrImportPlan *plan, bool has_placeholders)
{
    const UrScene *scene = imported->scene;
    if (has_placeholders)
        g_ptr_array_add(imported->warnings,
                        g_strdup(_("Positions are lacking, so the points stand at placeholders. "
                                   "The scores mean nothing until you enter the true ones.")));
    if (plan->table->room.x == 0)
        g_ptr_array_add(imported->warnings,
                        g_strdup_printf(_("The room’s size is not known; %s × %s × %s m is only a "
                                          "guess. Enter the true size."),
                                        ur_number_exact(scene->size.x).text,
                                        ur_number_exact(scene->size.y).text,
                                        ur_number_exact(scene->size.z).text));
    if (MAX(scene->size.x, MAX(scene->size.y, scene->size.z)) > SUSPECT_SIZE_M)
        g_ptr_array_add(imported->warnings,
                        g_strdup(_("The room is over 100 m long. If the table is not in metres, "
                                   "name its unit, as in a heading “x (cm)”.")));
    if (!has_placeholders)
        g_ptr_array_add(imported->notes,
                        g_strdup(scene->origin == UR_ORIGIN_CENTRE
                                     ? _("Positions count from the centre of the room.")
                                 : scene->offset.x != 0
                                     ? _("Positions count from the middle of the floor.")
                                     : _("Positions count from a corner of the floor.")));
}

bool ur_import_geometry(UrImported *imported, const UrImportPlan *plan, bool *has_placeholders,
                        GError **error)
{
    bool renumbered = false;
    *has_placeholders = false;
    if (!add_points(imported, plan, UR_SPEAKER, &renumbered, error) ||
        !add_points(imported, plan, UR_MICROPHONE, &renumbered, error))
        return false;
    if (MAX(plan->points[UR_SPEAKER]->len, plan->points[UR_MICROPHONE]->len) > UR_MAX_POINTS)
        g_ptr_array_add(imported->warnings,
                        g_strdup_printf(_("A scene holds at most %d points of each kind, so some "
                                          "are left out."),
                                        UR_MAX_POINTS));
    if (renumbered)
        g_ptr_array_add(imported->notes,
                        g_strdup(_("The scene numbers its points afresh from 1, and so do the "
                                   "messages here.")));
    if (plan->base)
        return true;

    frame_room(imported->scene, plan->table);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        if (plan->table->points[kind]->len == 0) {
            place_in_row(imported->scene, kind);
            *has_placeholders = true;
        }
    describe_room(imported, plan, *has_placeholders);
    return true;
}
