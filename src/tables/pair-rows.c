#include "tables/pair-rows.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "tables/point-words.h"
#include "tables/table-cells.h"
#include "tables/table-values.h"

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
        if (ur_distance(point->position, position) <= UR_SAME_PLACE_M)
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

    /* Two lists side by side need not be equally long. */
    const int *columns = header->of_kind[kind].columns;
    if (header->file == UR_NO_COLUMN && !*label && !*ur_table_cell(cells, columns[0]) &&
        !*ur_table_cell(cells, columns[1]) && !*ur_table_cell(cells, columns[2]))
        return true;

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
