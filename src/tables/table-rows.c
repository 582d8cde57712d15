#include "tables/table-rows.h"

#include <glib/gi18n.h>

#include "tables/header-lines.h"
#include "tables/lengths.h"
#include "tables/point-rows.h"
#include "tables/point-words.h"
#include "tables/position-table.h"
#include "tables/table-cells.h"
#include "tables/table-layout.h"
#include "tables/table-remarks.h"
#include "tables/written-rows.h"

enum { MAX_LINES = 16 * UR_MAX_TABLE_POINTS };

static bool read_written_row(UrTableReader *reader, const char *line)
{
    g_auto(GStrv) cells = ur_row_of_factors(line);
    if (!cells)
        cells = ur_row_of_keys(line);
    if (!cells)
        return false;
    const UrCoordinateColumns in_order = {{UR_WRITTEN_X, UR_WRITTEN_X + 1, UR_WRITTEN_X + 2}};
    g_autoptr(GStrvBuilder) label = g_strv_builder_new();
    g_strv_builder_add(label, cells[UR_WRITTEN_LABEL]);
    ur_reader_add_row(reader, cells, &in_order, label, cells[UR_WRITTEN_NOTES])->has_header = true;
    return true;
}

/* A comment that ends a row may give that row's unit, or the table's. */
static void read_comment(UrTableReader *reader, const char *line)
{
    const char *comment = ur_table_comment(line);
    UrTableRow *row = ur_table_row(reader->rows, reader->rows->rows->len - 1);
    if (row->unit == 0)
        row->unit = ur_unit_alone(comment);
    if (ur_unit_alone(comment) == 0)
        ur_reader_take_unit_note(reader, comment, true);
}

static bool read_line(UrTableReader *reader, const UrTableLine *line, GError **error)
{
    const char *text = line->text;
    char *const *cells = line->cells;
    if (!*text || ur_take_commented_header(reader, text))
        return true;
    if (ur_explains_origin(text)) {
        ur_reader_take_unit_note(reader, text, false);
        return true;
    }
    if (cells[0] && read_written_row(reader, text)) {
        read_comment(reader, text);
        return true;
    }
    const size_t numbers = ur_table_count_numbers(cells);
    if (numbers == 0 && (ur_take_header(reader, cells) || ur_take_units(reader, cells))) {
        ur_reader_take_unit_note(reader, ur_table_comment(text), false);
        return true;
    }
    /* A row with other separators than the rest is still a row. */
    g_auto(GStrv) loose = ur_table_cells(text, " ");
    const bool is_stray = g_strv_length((char **)cells) == 1 &&
                          ur_table_count_numbers(loose) >= 3 && !ur_is_sentence(loose);
    if (!is_stray &&
        (ur_is_remark(cells, reader->separator, &reader->header, reader->rows->rows->len > 0) ||
         (numbers == 0 && ur_unit_note(text).is_general))) {
        ur_reader_take_unit_note(reader, text, false);
        ur_reader_take_kind(reader, text);
        return true;
    }
    if (!(is_stray ? ur_read_free_row(reader, loose, true, error)
                   : ur_read_row(reader, cells, loose, error)))
        return false;
    read_comment(reader, text);
    return true;
}

static void find_style(UrTableReader *reader, const GArray *lines)
{
    UrTableStyle *style = &reader->style;
    style->by_commas = g_str_equal(reader->separator, ",");
    for (guint i = 0; i < lines->len; i++) {
        const UrTableLine *line = &g_array_index(lines, UrTableLine, i);
        g_auto(GStrv) words = ur_split_words(line->text);
        for (char **word = words; *word; word++)
            style->has_small_unit |= ur_length_unit(*word) > 0 &&
                                     ur_length_unit(*word) < UR_FOOT_M && !g_str_equal(*word, "in");
        style->has_small_unit |= ur_unit_note(line->text).unit == UR_INCH_M;
        for (char **cell = line->cells; *cell; cell++)
            style->has_decimal_point |= strpbrk(*cell, ".,'") && ur_table_is_number(*cell);
    }
    for (guint i = 0; i < lines->len && !style->has_angles; i++) {
        const UrTableLine *line = &g_array_index(lines, UrTableLine, i);
        g_auto(GStrv) loose = ur_table_cells(line->text, " ");
        style->has_angles =
            ur_row_shows_angle(ur_reader_is_by_blanks(reader) ? loose : line->cells, style);
    }
}

UrTableRows *ur_table_read_rows(char *const *lines, const char *name, size_t *line, GError **error)
{
    if (g_strv_length((char **)lines) > MAX_LINES) {
        *line = MAX_LINES + 1;
        g_set_error(error, UR_ERROR, UR_ERROR_LIMIT, _("the limit for a table is %d lines."),
                    MAX_LINES);
        return NULL;
    }
    g_autoptr(UrTableRows) rows = ur_table_rows_new();
    UrTableReader reader = {rows, ur_table_separator(lines)};
    g_autoptr(GArray) laid_out = ur_table_lines(lines, reader.separator);
    find_style(&reader, laid_out);
    ur_reader_take_kind(&reader, name);
    for (guint i = 0; i < laid_out->len; i++) {
        const UrTableLine *next = &g_array_index(laid_out, UrTableLine, i);
        *line = reader.next.line = next->number;
        if (!read_line(&reader, next, error))
            return NULL;
    }
    return g_steal_pointer(&rows);
}
