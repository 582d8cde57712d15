#include "import/placing.h"

#include <glib/gi18n.h>

#include "import/labels.h"

void ur_import_set_position(UrImportPlan *plan, UrPointKind kind, size_t index, UrVector position)
{
    UrImportPoint *point = ur_import_point(plan, kind, index);
    point->is_placed = !isnan(position.x);
    point->place = (UrTablePoint){(int)index + 1, NULL, position};
}

/* The front pair by their labels, or else the first two. Placeholders stand at low x. */
static UrVector find_forward(const UrImportPlan *plan, UrVector centre)
{
    g_autofree const UrTablePoint **rows = ur_import_positions(plan, UR_SPEAKER);
    double x = 0, y = 0;
    for (int by_label = 1; by_label >= 0 && x == 0 && y == 0; by_label--)
        for (guint i = 0, taken = 0; i < plan->points[UR_SPEAKER]->len && taken < 2; i++) {
            const UrChannelRole role = ur_label_channel(
                rows[i] && rows[i]->name ? rows[i]->name
                                         : ur_import_point(plan, UR_SPEAKER, i)->label);
            if (!rows[i] || (by_label && role != UR_FRONT_LEFT && role != UR_FRONT_RIGHT))
                continue;
            x += rows[i]->position.x - centre.x;
            y += rows[i]->position.y - centre.y;
            taken++;
        }
    return fabs(y) > fabs(x) ? (UrVector){{0, y > 0 ? 1 : -1, 0}}
                             : (UrVector){{x > 0 ? 1 : -1, 0, 0}};
}

void ur_import_place_pattern(UrImportPlan *plan, UrPattern pattern, UrVector centre, double spacing)
{
    const UrVector forward = find_forward(plan, centre);
    size_t count = 0;
    for (guint i = 0; i < plan->points[UR_MICROPHONE]->len; i++)
        count += ur_import_point(plan, UR_MICROPHONE, i)->used;
    for (size_t i = 0, placed = 0; placed < count; i++) {
        if (!ur_import_point(plan, UR_MICROPHONE, i)->used)
            continue;
        const UrVector offset = ur_pattern_offset(
            pattern, isnan(spacing) ? ur_pattern_spacing(pattern) : spacing, placed++, count);
        UrVector position = {{centre.x + offset.x * forward.x - offset.y * forward.y,
                              centre.y + offset.x * forward.y + offset.y * forward.x,
                              centre.z + offset.z}};
        for (int axis = 0; axis < 3; axis++)
            position.axis[axis] = round(1e6 * position.axis[axis]) / 1e6;
        ur_import_set_position(plan, UR_MICROPHONE, i, position);
    }
}

bool ur_import_parse_position(const char *text, UrVector *position, GError **error)
{
    for (const char *separator = " ;,"; *separator; separator++) {
        g_autofree char *row = g_strdup_printf("microphone A%c%s\n", *separator, text);
        g_autoptr(UrPositionTable) table = ur_position_table_parse(row, strlen(row), "", NULL);
        if (table && table->points[UR_MICROPHONE]->len == 1) {
            *position = g_array_index(table->points[UR_MICROPHONE], UrTablePoint, 0).position;
            return true;
        }
    }
    return ur_fail(error, UR_ERROR_INVALID,
                   _("“%s” is not a position; give x, y and z, such as 3.4 2 1.2."), text);
}
