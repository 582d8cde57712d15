#include <glib/gi18n.h>

#include "core/number.h"
#include "tables/point-words.h"
#include "tables/table-cells.h"
#include "tables/table-rows.h"

#define SAME_PLACE_M 1e-6

const char *ur_table_cell(char *const *cells, int column)
{
    return column >= 0 && (guint)column < g_strv_length((char **)cells) ? cells[column] : "";
}

bool ur_table_read_length(const char *cell, double unit, double *metres, GError **error)
{
    double value, own_unit;
    if (!*cell)
        return ur_fail(error, UR_ERROR_INVALID, _("a coordinate is missing; give x, y and z."));
    if (!ur_table_number(cell, &value, &own_unit))
        return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not a number."), cell);
    if (own_unit > 0)
        unit = own_unit;
    if (unit < 0.005 && g_regex_match_simple("^\\D*[1-9]\\d{0,2}[.,]\\d{3}\\D*$", cell, 0, 0))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("in millimetres, “%s” could have a decimal mark or a mark between "
                         "thousands. Write whole millimetres without a mark."),
                       cell);
    /* Rounded to a nanometre, so that 139.7 cm is saved as 1.397. */
    *metres = unit == 1 ? value : round(value * unit * 1e9) / 1e9;
    if (!(fabs(*metres) <= UR_MAX_ROOM_M))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("“%s” is too far for metres. Name the unit, as in a heading “x (mm)”."),
                       cell);
    return true;
}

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
    if (known && ur_distance(known->position, position) > SAME_PLACE_M)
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

/* The number in "3" or "mic 3", or -1. */
static int number_in(const char *cell)
{
    g_auto(GStrv) words = ur_split_words(cell);
    for (char **word = words; *word; word++)
        if (ur_word_number(*word) >= 0)
            return ur_word_number(*word);
    return -1;
}

static int number_at(const UrPositionTable *table, UrPointKind kind, UrVector position)
{
    for (guint i = 0; i < table->points[kind]->len; i++) {
        const UrTablePoint *point = &g_array_index(table->points[kind], UrTablePoint, i);
        if (ur_distance(point->position, position) <= SAME_PLACE_M)
            return point->number;
    }
    return -1;
}

/* A point is known by its number, or else by where it is. */
static bool read_pair_point(UrPositionTable *table, const UrTableHeader *header, char *const *cells,
                            UrPointKind kind, double unit, int *number, GError **error)
{
    const char *label = ur_table_cell(cells, header->number[kind]);
    *number = number_in(label);
    if (header->of_kind[kind].columns[0] == UR_NO_COLUMN) {
        if (header->number[kind] == UR_NO_COLUMN)
            *number = 1;
        return *number >= 0 ||
               ur_fail(error, UR_ERROR_INVALID, _("“%s” is not the number of a point."), label);
    }

    UrVector position;
    if (!ur_table_read_position(cells, &header->of_kind[kind], unit, &position, error))
        return false;
    const bool is_named = *number < 0 && *label;
    if (*number < 0)
        *number = number_at(table, kind, position);
    return ur_table_add_point(table, kind, number, is_named ? label : NULL, position, error);
}

static bool read_polarity(const char *cell, int *polarity, GError **error)
{
    g_autofree char *word = g_ascii_strdown(cell, -1);
    double value = 0;
    ur_number_parse(cell, &value);
    *polarity = value == 1 || ur_word_is_in(word, "+ normal positive")               ? 1
                : value == -1 || ur_word_is_in(word, "- reversed inverted negative") ? -1
                                                                                     : 0;
    return *polarity != 0 || !*cell ||
           ur_fail(error, UR_ERROR_INVALID, _("the polarity “%s” should be 1 or -1."), cell);
}

static bool read_channel(const char *cell, int *channel, GError **error)
{
    double value = 1;
    if (*cell && (!ur_number_parse(cell, &value) || value != floor(value) || value < 1 ||
                  value > UR_MAX_CHANNELS))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("the channel “%s” should be a whole number, counted from 1."), cell);
    *channel = (int)value;
    return true;
}

bool ur_table_read_pair_row(UrPositionTable *table, const UrTableHeader *header, char *const *cells,
                            double unit, GError **error)
{
    UrTablePair pair;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        if (!read_pair_point(table, header, cells, kind, unit, &pair.numbers[kind], error))
            return false;
    if (!read_channel(ur_table_cell(cells, header->channel), &pair.channel, error) ||
        !read_polarity(ur_table_cell(cells, header->polarity), &pair.polarity, error))
        return false;
    if (!*ur_table_cell(cells, header->file))
        return true;
    if (table->pairs->len >= UR_MAX_MEASUREMENTS)
        return ur_fail(error, UR_ERROR_LIMIT, _("the limit is %d recordings."),
                       UR_MAX_MEASUREMENTS);
    pair.file = g_strdelimit(g_strdup(cells[header->file]), "\\", '/');
    g_array_append_val(table->pairs, pair);
    return true;
}
