#include "tables/header-lines.h"

#include "tables/lengths.h"
#include "tables/table-cells.h"

bool ur_take_header(UrTableReader *reader, char *const *cells)
{
    const UrTableHeader header = ur_table_header(cells);
    if (header.count == 0)
        return false;
    reader->header = header;
    reader->has_long_rows = false;
    reader->rows_before_header = reader->rows->rows->len;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        if (header.number[kind] != UR_NO_COLUMN && header.number[!kind] == UR_NO_COLUMN) {
            reader->next.has_kind = true;
            reader->next.is_kind_firm = kind == UR_MICROPHONE;
            reader->next.kind = kind;
        }
    g_autofree char *text = ur_table_join(cells, G_MAXSIZE);
    /* In a space-separated header "x y z in cm", the last words are not columns. */
    while (*reader->separator == ' ' && ur_unit_alone(cells[reader->header.count - 1]) > 0)
        reader->header.count--;
    if (reader->header.count < header.count && ur_unit_note(text).unit > 0) {
        ur_reader_take_unit_note(reader, text, false);
        return true;
    }
    /* The first cell may say "Position (cm)", and a spare cell "All values in feet". */
    for (size_t i = 0; cells[i]; i++)
        if (ur_heading_axis(cells[i]) < 0 && (i > 0 || !ur_header_is_of_pairs(&header)))
            ur_reader_take_unit_note(reader, cells[i], i > 0 && ur_unit_alone(cells[i]) == 0);
    return true;
}

bool ur_take_commented_header(UrTableReader *reader, const char *line)
{
    if (*line != '#')
        return false;
    const bool has_column = *reader->separator != ' ' && line[1] == *reader->separator;
    g_autofree char *text = g_strconcat(has_column ? "No" : "", line + 1, NULL);
    g_auto(GStrv) cells = ur_table_cells(text, reader->separator);
    const UrTableHeader header = ur_table_header(cells);
    const int *at = header.plain.columns;
    const bool is_reordered = !(at[0] < at[1] && at[1] < at[2]) &&
                              MAX(at[0], MAX(at[1], at[2])) - MIN(at[0], MIN(at[1], at[2])) == 2;
    return (has_column || is_reordered) && ur_table_count_numbers(cells) == 0 &&
           ur_take_header(reader, cells);
}

bool ur_take_units(UrTableReader *reader, char *const *cells)
{
    UrTableHeader *header = &reader->header;
    UrCoordinateColumns *const all[] = {&header->plain, &header->of_kind[UR_SPEAKER],
                                        &header->of_kind[UR_MICROPHONE]};
    double units[9];
    size_t found = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(units) && header->count > 0; i++) {
        units[i] = ur_unit_alone(ur_table_cell(cells, all[i / 3]->columns[i % 3]));
        found += units[i] > 0;
    }
    /* "Units, feet" has its unit under x only by chance. */
    if (found == 0 || (found == 1 && g_strv_length((char **)cells) <= 2))
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        if (units[i] == 0)
            continue;
        all[i / 3]->units[i % 3] = units[i];
        for (size_t r = reader->rows_before_header; r < reader->rows->rows->len; r++) {
            UrTableHeader *own = &ur_table_row(reader->rows, r)->header;
            double *unit = &(i < 3 ? &own->plain : &own->of_kind[i / 3 - 1])->units[i % 3];
            *unit = *unit > 0 ? *unit : units[i];
        }
    }
    return true;
}
