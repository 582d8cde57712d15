#include "tables/table-reader.h"

#include "tables/point-labels.h"
#include "tables/point-words.h"

void ur_reader_take_unit_note(UrTableReader *reader, const char *text, bool must_be_general)
{
    UrUnitNote note = ur_unit_note(text);
    if (note.unit == 0 || (must_be_general && !note.is_general))
        return;
    note.is_aside = must_be_general;
    note.line = reader->next.line;
    note.rows_before = reader->rows->rows->len;
    note.text = g_strdup(text + strspn(text, " \t,;|#"));
    for (size_t end = strlen(note.text); end > 0 && strchr(" \t,;|", note.text[end - 1]); end--)
        note.text[end - 1] = '\0';
    g_array_append_val(reader->rows->unit_notes, note);
}

void ur_reader_take_kind(UrTableReader *reader, const char *text)
{
    bool named[2];
    ur_title_kinds(text, named);
    if (named[UR_SPEAKER] || named[UR_MICROPHONE]) {
        reader->next.has_kind = named[UR_SPEAKER] != named[UR_MICROPHONE];
        g_auto(GStrv) words = ur_split_words(text);
        reader->next.is_kind_firm =
            reader->next.line == 0 || (named[UR_MICROPHONE] && g_strv_length(words) <= 2);
        reader->next.kind = named[UR_SPEAKER] ? UR_SPEAKER : UR_MICROPHONE;
    }
}

UrTableRow *ur_reader_add_row(UrTableReader *reader, char *const *cells,
                              const UrCoordinateColumns *columns, GStrvBuilder *label,
                              const char *notes)
{
    UrTableRow row = reader->next;
    row.cells = g_strdupv((char **)cells);
    row.header = columns ? (UrTableHeader){.plain = *columns} : reader->header;
    row.has_header = reader->header.count > 0;
    row.label = g_strv_builder_end(label);
    row.unit = ur_unit_alone(notes);
    const UrUnitNote note = ur_unit_note(notes);
    const bool is_about_table = row.unit == 0 && note.unit > 0 && note.is_general;
    if (is_about_table)
        ur_reader_take_unit_note(reader, notes, true);
    row.notes = g_strstrip(g_strdup(row.unit > 0 || is_about_table ? "" : notes));
    for (char **cell = row.label; *cell && row.unit == 0; cell++)
        row.unit = ur_unit_note(*cell).unit;
    g_array_append_val(reader->rows->rows, row);
    return ur_table_row(reader->rows, reader->rows->rows->len - 1);
}

bool ur_reader_is_by_blanks(const UrTableReader *reader)
{
    return strchr(" \t", *reader->separator);
}
