/* What is known of a table while its lines are read. */
#pragma once

#include "tables/free-rows.h"
#include "tables/table-row.h"

typedef struct {
    UrTableRows *rows;
    const char *separator;
    UrTableStyle style;
    UrTableHeader header;
    size_t rows_before_header;
    bool has_long_rows; /* with more words than the header */
    UrTableRow next;    /* the line and the default kind of the next row */
} UrTableReader;

void ur_reader_take_unit_note(UrTableReader *reader, const char *text, bool must_be_general);

/* A title or a comment may head a list of microphones. */
void ur_reader_take_kind(UrTableReader *reader, const char *text);

/* Consumes `label`. A unit in it, as in "room (ft)", or in place of notes applies to this row. */
UrTableRow *ur_reader_add_row(UrTableReader *reader, char *const *cells,
                              const UrCoordinateColumns *columns, GStrvBuilder *label,
                              const char *notes);

/* Whether spaces or tabs separate the cells. Tabs may be mere padding, mixed with spaces. */
bool ur_reader_is_by_blanks(const UrTableReader *reader);
