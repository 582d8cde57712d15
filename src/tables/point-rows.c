#include "tables/point-rows.h"

#include <glib/gi18n.h>

#include "tables/lengths.h"
#include "tables/point-labels.h"
#include "tables/point-words.h"
#include "tables/table-cells.h"

/* In a space-separated row the label's words are joined, except for a leading number. */
static void add_label(GStrvBuilder *label, char *const *cells, size_t count, bool by_blanks)
{
    for (size_t i = 0; i < count; i++) {
        const bool takes_rest = by_blanks && !(i == 0 && ur_table_is_number(cells[0]));
        g_autofree char *part = ur_table_join(cells + i, takes_rest ? count - i : 1);
        if (*part)
            g_strv_builder_add(label, part);
        if (takes_rest)
            return;
    }
}

/* A header that does not fit the row still gives the axes' order and units. */
static UrCoordinateColumns columns_from(const UrTableHeader *header, size_t first)
{
    const int *named = header->plain.columns;
    UrCoordinateColumns coordinates = header->plain;
    for (int axis = 0; axis < 3; axis++) {
        const int rank = named[0] == named[1] ? axis
                                              : (named[axis] > named[(axis + 1) % 3]) +
                                                    (named[axis] > named[(axis + 2) % 3]);
        coordinates.columns[axis] = (int)first + rank;
    }
    return coordinates;
}

/* Whether the remaining cells hold another point, from a second table beside the first. */
static bool is_another_row(char *const *cells)
{
    return cells[0] && (!*cells[0] || ur_begins_like_point(cells[0]) || ur_names_room(cells[0])) &&
           ur_has_coordinates(cells);
}

bool ur_read_free_row(UrTableReader *reader, char *const *cells, bool by_blanks, GError **error)
{
    for (bool goes_on = true, is_first = true; goes_on; is_first = false) {
        UrFreeRow found;
        if (!ur_free_row(cells, &reader->style, &found, error))
            return false;
        goes_on = is_another_row(cells + found.end);
        g_autoptr(GStrvBuilder) label = g_strv_builder_new();
        add_label(label, cells, found.first, by_blanks);
        g_autofree char *notes = ur_table_join(cells + found.end, goes_on ? 0 : G_MAXSIZE);
        const UrCoordinateColumns columns = columns_from(&reader->header, found.first);
        ur_reader_add_row(reader, cells, &columns, label, notes)->has_kind &= is_first;
        cells += found.end;
    }
    return true;
}

static bool has_bit(guint64 bits, int index)
{
    return index < 64 && bits >> index & 1;
}

static bool read_headed_row(UrTableReader *reader, char *const *cells, GError **error)
{
    const UrTableHeader *header = &reader->header;
    const char *unit_cell = ur_table_cell(cells, header->unit);
    double unit = ur_unit_alone(unit_cell);
    if (*unit_cell && unit == 0)
        return ur_fail(error, UR_ERROR_INVALID, _("the unit “%s” should be m, cm, mm, ft or in."),
                       unit_cell);

    const bool is_pair = ur_header_is_of_pairs(header);
    const int *columns = header->plain.columns;
    g_autoptr(GStrvBuilder) label = g_strv_builder_new();
    g_autoptr(GString) notes = g_string_new(NULL);
    for (int i = 0; cells[i]; i++) {
        const bool is_ahead = i < MIN(columns[0], MIN(columns[1], columns[2])) &&
                              i != header->file && !ur_table_is_number(cells[i]);
        if (!*cells[i] || i == header->unit || i == header->file)
            continue;
        if (is_ahead && has_bit(header->notes, i))
            g_string_append_printf(notes, " %s", cells[i]);
        else if (is_ahead || has_bit(header->labels, i) || i == header->number[reader->next.kind])
            g_strv_builder_add(label, cells[i]);
        else if (unit == 0 && ur_unit_alone(cells[i]) > 0)
            unit = ur_unit_alone(cells[i]);
        else
            ur_reader_take_unit_note(reader, cells[i], true);
    }
    UrTableRow *row =
        ur_reader_add_row(reader, cells, is_pair ? NULL : &header->plain, label, notes->str);
    for (int axis = 0; axis < 3 && *unit_cell; axis++)
        if (header->plain.units[axis] > 0 && header->plain.units[axis] != unit)
            return ur_fail(error, UR_ERROR_INVALID,
                           _("the unit “%s” contradicts the heading’s. Remove the wrong one."),
                           unit_cell);
    if (unit > 0)
        row->unit = unit;
    return true;
}

/* Whether the row fits the header but for an azimuth at its end. */
static bool ends_in_angle(const UrTableReader *reader, char *const *cells, size_t count)
{
    const int x = reader->header.plain.columns[0];
    if (!reader->style.has_angles || ur_may_split_decimals(&reader->style) ||
        count != reader->header.count + 1 || x <= 0)
        return false;
    const char *last = cells[count - 1];
    return ur_word_number(last + (*last == '-')) >= 0 && ur_table_is_number(cells[x]) &&
           !ur_table_is_number(cells[x - 1]);
}

bool ur_read_row(UrTableReader *reader, char *const *cells, char *const *loose, GError **error)
{
    const UrTableHeader *header = &reader->header;
    const bool by_blanks = ur_reader_is_by_blanks(reader),
               is_of_pairs = ur_header_is_of_pairs(header);
    const size_t count = g_strv_length((char **)cells);
    /* Tabs keep a value such as "5 ft 3 in" together. */
    for (size_t i = 0; *reader->separator == '\t' && cells[i]; i++)
        if (strchr(cells[i], ' ') && ur_table_is_number(cells[i]) && ur_has_coordinates(cells))
            loose = cells;
    if (header->count == 0 || (is_of_pairs && ur_names_room(cells[0]) && count <= 4))
        return ur_read_free_row(reader, by_blanks ? loose : cells, by_blanks, error);
    /* With two-word labels, "mic 1 4 5 1.2" has as many cells as "name x y z azimuth". */
    reader->has_long_rows |= *reader->separator == ' ' && count > header->count;
    if (reader->has_long_rows && count == header->count && header->plain.columns[0] == 1 &&
        count > 4 && ur_word_number(cells[1]) >= 0)
        return ur_read_free_row(reader, cells, true, error);
    if (count == header->count || (count < header->count && *reader->separator != ' '))
        return read_headed_row(reader, cells, error);
    if (*reader->separator != ' ' && ends_in_angle(reader, cells, count))
        return read_headed_row(reader, cells, error);
    if (by_blanks && !is_of_pairs)
        return ur_read_free_row(reader, loose, true, error);

    /* Cells past the header's last are notes, an azimuth, or a sign of decimal commas. */
    if (!is_of_pairs && ur_table_count_numbers(cells + header->count) == 0)
        return read_headed_row(reader, cells, error);
    if (ur_may_split_decimals(&reader->style) && ur_table_count_numbers(cells) > 3)
        return ur_fail_on_surplus(&reader->style, error);
    const int *columns = header->plain.columns;
    if (!is_of_pairs && header->unit == UR_NO_COLUMN &&
        (size_t)MAX(columns[0], MAX(columns[1], columns[2])) + 1 == header->count)
        return ur_read_free_row(reader, cells, false, error);
    return ur_fail(error, UR_ERROR_INVALID, _("the row has %zu cells, but the header has %zu."),
                   count, header->count);
}
