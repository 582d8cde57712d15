#include "tables/table-values.h"

#include <glib/gi18n.h>

#include "tables/lengths.h"
#include "tables/table-cells.h"

bool ur_table_read_position(char *const *cells, const UrCoordinateColumns *coordinates, double unit,
                            UrVector *position, GError **error)
{
    for (int axis = 0; axis < 3; axis++)
        if (!ur_table_read_length(ur_table_cell(cells, coordinates->columns[axis]),
                                  coordinates->units[axis] > 0 ? coordinates->units[axis] : unit,
                                  &position->axis[axis], error))
            return false;
    return true;
}

bool ur_table_add_point(UrPositionTable *table, UrPointKind kind, int *number, const char *name,
                        UrVector position, GError **error)
{
    const GArray *points = table->points[kind];
    if (*number < 0) {
        *number = 1;
        for (guint i = 0; i < points->len; i++)
            *number = MAX(*number, g_array_index(points, UrTablePoint, i).number + 1);
    }
    const UrTablePoint *known = ur_position_table_find(table, kind, *number);
    if (known && ur_distance(known->position, position) > UR_SAME_PLACE_M)
        return ur_fail(error, UR_ERROR_INVALID,
                       kind == UR_SPEAKER ? _("loudspeaker %d already has another position.")
                                          : _("microphone %d already has another position."),
                       *number);
    if (!known && points->len >= UR_MAX_TABLE_POINTS)
        return ur_fail(error, UR_ERROR_LIMIT, _("the limit is %d positions of each kind."),
                       UR_MAX_TABLE_POINTS);
    if (!known)
        ur_position_table_add(table, kind, *number, name, position);
    return true;
}
