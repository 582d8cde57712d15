/* RFC 4180 rows, the same in every locale. */
#pragma once

#include <glib.h>

/* Each adds one field, and the comma ahead of it if the row has begun. Text that a spreadsheet
 * would run as a formula gets a leading apostrophe. NaN and infinities are empty fields. */
void ur_csv_text(GString *csv, const char *text);
void ur_csv_number(GString *csv, double value);
void ur_csv_end_row(GString *csv);
