#include "import/geometry.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "import/frame.h"
#include "import/labels.h"
#include "import/placeholders.h"
#include "import/positions.h"
#include "import/unplaced.h"
#include "scene/derived.h"
#include "scene/guesses.h"
#include "tables/point-words.h"

#define SUSPECT_SIZE_M 100.0
/* How far calibration may have moved a point from its table row: in multiples of the point
 * tolerance, and in metres for a point that has the same recordings. */
#define FIT_REACH 2.5
#define SHARED_REACH_M 0.15

enum { MAX_ABBREVIATION = 3 };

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
        return strlen(label) <= MAX_ABBREVIATION && ur_label_channel(label) != UR_NO_CHANNEL &&
                       !g_str_equal(label, "sub")
                   ? g_ascii_strup(label, -1)
                   : g_strdup(label);
    /* Translators: the number that a loudspeaker or microphone has in the user's files. */
    return (size_t)number == index + 1 ? NULL : g_strdup_printf(_("No. %d"), number);
}

static bool is_wanted(const UrImportPlan *plan, UrPointKind kind, size_t index)
{
    return ur_import_point(plan, kind, index)->used && has_recording(plan, kind, index);
}

/* What is needed to add the plan's points of one kind to the scene. */
typedef struct {
    UrImported *imported;
    const UrImportPlan *plan;
    UrPointKind kind;
    UrVector shift; /* from the table's frame to the scene's */
    UrPointMatch *matches;
} Placing;

static UrVector row_position(const Placing *placing, const UrTablePoint *row)
{
    UrVector position = row->position;
    for (int axis = 0; axis < 3; axis++)
        if (placing->shift.axis[axis] != 0)
            position.axis[axis] =
                round(1e6 * (position.axis[axis] + placing->shift.axis[axis])) / 1e6;
    return position;
}

/* Whether the base scene's position is kept, or the table's row replaces it. */
static bool keeps_base_point(const Placing *placing, size_t index)
{
    const UrImportPlan *plan = placing->plan;
    const UrPointMatch *match = &placing->matches[index];
    const UrPoint *point = ur_scene_point(plan->base, placing->kind, (size_t)match->base);
    if (ur_point_is_placeholder(point))
        return false;
    const double distance = ur_distance(point->position, row_position(placing, match->row));
    if (plan->table_is_chosen && !ur_scene_has_learned(plan->base))
        return distance < UR_MIN_DISTANCE_M;
    if (distance <= MAX(FIT_REACH * plan->base->calibration.point_tolerance,
                        match->shares_recordings ? SHARED_REACH_M : 0))
        return true;
    if (!match->shares_recordings || plan->table_is_chosen)
        return false;

    /* The scene may have been corrected by hand since that table was written. */
    ur_import_note(
        placing->imported->warnings,
        placing->kind == UR_SPEAKER
            ? _("%s puts loudspeaker %s %s m from where the scene has the same recordings. The "
                "scene’s position stays, unless you choose that table (--positions).")
            : _("%s puts microphone %s %s m from where the scene has the same recordings. The "
                "scene’s position stays, unless you choose that table (--positions)."),
        plan->table_name, ur_import_point(plan, placing->kind, index)->label,
        ur_number_fixed(distance, 2).text);
    return true;
}

/* Clears `base` in each match whose point does not keep the base scene's position. */
static bool resolve_matches(const Placing *placing, bool *has_new, GError **error)
{
    const UrImportPlan *plan = placing->plan;
    const bool has_rows = plan->table->points[placing->kind]->len > 0;
    *has_new = false;
    for (guint i = 0; i < plan->points[placing->kind]->len; i++) {
        UrPointMatch *match = &placing->matches[i];
        if (!is_wanted(plan, placing->kind, i))
            continue;
        const bool needs_row = !ur_import_point(plan, placing->kind, i)->is_placed &&
                               !(placing->kind == UR_MICROPHONE && plan->locates_microphones);
        if (needs_row && !match->row && match->base < 0 && (has_rows || plan->base))
            return ur_fail(error, UR_ERROR_INVALID,
                           placing->kind == UR_SPEAKER
                               ? _("%s has no position for loudspeaker %s. Add one, leave that "
                                   "loudspeaker out, or swap loudspeakers and microphones.")
                               : _("%s has no position for microphone %s. Add one, leave that "
                                   "microphone out, or swap loudspeakers and microphones."),
                           has_rows ? plan->table_name : plan->base_name,
                           ur_import_point(plan, placing->kind, i)->label);
        if (match->row && match->base >= 0 && !keeps_base_point(placing, i))
            match->base = -1;
        *has_new |= match->base < 0;
        /* A table that could not be read may have put this point elsewhere. */
        placing->imported->scene->guessed.pairs |=
            needs_row && (match->is_guess || (plan->unread_table && !plan->table_name &&
                                              plan->base && !match->shares_recordings));
    }
    return true;
}

static bool add_point(const Placing *placing, size_t index, GError **error)
{
    UrScene *scene = placing->imported->scene;
    const UrPointMatch *match = &placing->matches[index];
    const size_t place = ur_scene_point_count(scene, placing->kind);
    if (!ur_scene_add_point(
            scene, placing->kind,
            match->row ? row_position(placing, match->row) : (UrVector){{NAN, NAN, NAN}}, error))
        return false;
    UrPoint *point = ur_scene_point(scene, placing->kind, place);
    if (match->base >= 0) {
        *point = *ur_scene_point(placing->plan->base, placing->kind, (size_t)match->base);
        point->name = g_strdup(point->name);
        point->calibration = g_strdupv(point->calibration);
    }
    if (!point->name)
        point->name = name_point(ur_import_point(placing->plan, placing->kind, index)->label,
                                 match->row, place);
    return true;
}

static void describe_new_points(const Placing *placing)
{
    const UrImportPlan *plan = placing->plan;
    g_autoptr(GString) labels = g_string_new(NULL);
    for (guint i = 0; i < plan->points[placing->kind]->len; i++)
        if (is_wanted(plan, placing->kind, i) && placing->matches[i].base < 0)
            g_string_append_printf(labels, labels->len ? ", %s" : "%s",
                                   ur_import_point(plan, placing->kind, i)->label);
    ur_import_note(placing->imported->notes,
                   placing->kind == UR_SPEAKER
                       ? _("New loudspeaker positions from %s: %s. Of the scene’s own "
                           "loudspeakers, only those with recordings stay.")
                       : _("New microphone positions from %s: %s. Of the scene’s own microphones, "
                           "only those with recordings stay."),
                   plan->table_name, labels->str);
}

/* The base scene's points all stay unless new ones are added. Then those without recordings go,
 * since a matrix filter would still be designed for them. */
static bool add_points(UrImported *imported, const UrImportPlan *plan, UrPointKind kind,
                       UrVector shift, bool *renumbered, GError **error)
{
    UrScene *scene = imported->scene;
    g_autofree UrPointMatch *matches = ur_import_match_points(plan, kind);
    const Placing placing = {imported, plan, kind, shift, matches};
    bool has_new;
    if (!resolve_matches(&placing, &has_new, error))
        return false;
    if (has_new && plan->base) {
        while (ur_scene_point_count(scene, kind) > 0)
            ur_scene_remove_point(scene, kind, 0);
        if (plan->table_name)
            describe_new_points(&placing);
    }

    imported->indices[kind] = g_new(int, plan->points[kind]->len);
    for (guint i = 0; i < plan->points[kind]->len; i++) {
        int *index = &imported->indices[kind][i];
        *index = -1;
        if (!is_wanted(plan, kind, i))
            continue;
        *index = has_new ? (int)ur_scene_point_count(scene, kind) : matches[i].base;
        const int number = ur_word_number(ur_import_point(plan, kind, i)->label);
        *renumbered |= number >= 0 && number != *index + 1;
        if (has_new && !add_point(&placing, i, error))
            return false;
        if (ur_import_point(plan, kind, i)->is_placed)
            ur_scene_point(scene, kind, (size_t)*index)->position =
                ur_import_point(plan, kind, i)->place.position;
    }
    return true;
}

static void describe_room(UrImported *imported)
{
    const UrScene *scene = imported->scene;
    if (MAX(scene->room.size.x, MAX(scene->room.size.y, scene->room.size.z)) > SUSPECT_SIZE_M)
        ur_import_note(imported->warnings, _("The room is over 100 m long. If the table is not in "
                                             "metres, name its unit, as in a heading “x (cm)”."));
    if (!ur_scene_has_placeholders(scene))
        g_ptr_array_add(imported->notes,
                        g_strdup(scene->room.origin == UR_ORIGIN_CENTRE
                                     ? _("Positions count from the centre of the room.")
                                 : scene->room.offset.x != 0
                                     ? _("Positions count from the middle of the floor.")
                                     : _("Positions count from a corner of the floor.")));
}

/* A table's room replaces the base scene's only if that was guessed. */
static bool takes_room_from_table(const UrImportPlan *plan)
{
    const UrPositionTable *table = plan->table;
    return !plan->base ||
           (ur_scene_size_is_guessed(plan->base) && table->points[UR_SPEAKER]->len > 0 &&
            table->points[UR_MICROPHONE]->len > 0 &&
            (table->room.x > 0 || ur_scene_has_placeholders(plan->base)));
}

/* Points that the user placed change the frame only if they lie outside the table's, so that a
 * guessed room stays put while they are dragged. */
static void frame_room(UrScene *scene, const UrImportPlan *plan)
{
    ur_import_frame_room(scene, plan->table);
    g_autoptr(UrPositionTable) all = ur_position_table_new();
    ur_position_table_merge(all, plan->table);
    bool all_inside = true;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (guint i = 0; i < plan->points[kind]->len; i++) {
            const UrImportPoint *point = ur_import_point(plan, kind, i);
            if (!point->is_placed || !point->used)
                continue;
            ur_position_table_add(all, kind, 0, NULL, point->place.position);
            all_inside &= ur_import_frame_holds(scene, point->place.position, 0);
        }
    /* A mistyped point must not move a table's origin. */
    const guint rows =
        plan->table->points[UR_SPEAKER]->len + plan->table->points[UR_MICROPHONE]->len;
    if (!all_inside && (rows == 0 || ur_scene_size_is_guessed(scene)))
        ur_import_frame_room(scene, all);
}

bool ur_import_geometry(UrImported *imported, const UrImportPlan *plan, GError **error)
{
    UrScene *scene = imported->scene;
    const bool is_new_room = takes_room_from_table(plan);
    if (is_new_room)
        frame_room(scene, plan);
    const UrVector shift =
        is_new_room ? (UrVector){{0}} : ur_import_frame_shift(scene, plan->table);
    bool renumbered = false;
    if (!add_points(imported, plan, UR_SPEAKER, shift, &renumbered, error) ||
        !add_points(imported, plan, UR_MICROPHONE, shift, &renumbered, error))
        return false;
    if (MAX(plan->points[UR_SPEAKER]->len, plan->points[UR_MICROPHONE]->len) > UR_MAX_POINTS)
        ur_import_note(imported->warnings,
                       _("A scene holds at most %d points of each kind, so some are left out."),
                       UR_MAX_POINTS);
    if (renumbered)
        ur_import_note(
            imported->notes,
            _("The scene numbers its points afresh from 1, and so do the messages here."));
    ur_add_placeholders(scene);

    /* Made-up positions give wrong arrival times, so no common latency can be found. */
    if (ur_scene_has_placeholders(scene) && !plan->base) {
        scene->recordings.conditioning.align = UR_ALIGN_EACH;
    } else if (!ur_scene_has_placeholders(scene) && plan->base &&
               ur_scene_has_placeholders(plan->base)) {
        scene->recordings.conditioning.align = UR_ALIGN_COMMON;
        ur_forget_unplaced_design(scene, plan->base);
    }
    if (plan->unread_table && (ur_scene_has_placeholders(scene) || !plan->table_name))
        ur_import_note(
            imported->warnings,
            _("If %s holds the positions, correct it or save it as CSV, and import again."),
            plan->unread_table);
    if (is_new_room)
        describe_room(imported);
    return true;
}
