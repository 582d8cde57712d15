/* What is known of a table while its lines are read. */
#pragma once

#include "tables/free-rows.h"
#include "tables/table-row.h"

typedef struct {
    UrTableRows *rows;
    const char *separator;
    UrRowHabits habits;
    UrTableHeader header;
    size_t rows_before_header;
    bool has_long_rows; /* with more words than the header */
    UrTableRow next;    /* its line and its kind */
} UrTableReader;

void ur_reader_take_unit_note(UrTableReader *reader, const char *text, bool must_be_general);

/* A title or a comment may head a list of microphones. */
void ur_reader_take_kind(UrTableReader *reader, const char *text);

/* Ends `label`. A unit in it, as in "room (ft)", or in place of notes is the row's own. */
UrTableRow *ur_reader_add_row(UrTableReader *reader, char *const *cells,
                              const UrCoordinateColumns *columns, GStrvBuilder *label,
                              const char *notes);

/* Tabs may only line things up, and be mixed with spaces. */
bool ur_reader_is_by_blanks(const UrTableReader *reader);
