#include "system/csv-writer.h"

#include <math.h>
#include <string.h>

#include "core/number.h"

/* An empty first field is written "", so that the text shows whether a row has begun. */
static void append_field(GString *csv, const char *field)
{
    const bool is_first = csv->len == 0 || csv->str[csv->len - 1] == '\n';
    if (!is_first)
        g_string_append_c(csv, ',');
    g_string_append(csv, is_first && *field == '\0' ? "\"\"" : field);
}

void ur_csv_text(GString *csv, const char *text)
{
    g_autoptr(GString) field = g_string_new(text);
    if (field->len > 0 && strchr("=+-@\t\r", field->str[0]))
        g_string_prepend_c(field, '\'');
    if (strpbrk(field->str, ",;\"\r\n")) {
        g_string_replace(field, "\"", "\"\"", 0);
        g_string_append_c(g_string_prepend_c(field, '"'), '"');
    }
    append_field(csv, field->str);
}

void ur_csv_number(GString *csv, double value)
{
    append_field(csv, isfinite(value) ? ur_number_significant(value, 9).text : "");
}

void ur_csv_end_row(GString *csv)
{
    g_string_append_c(csv, '\n');
}
