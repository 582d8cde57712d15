#include "tables/table-row.h"

static void clear_row(void *data)
{
    UrTableRow *row = data;
    g_strfreev(row->cells);
    g_strfreev(row->label);
    g_free(row->notes);
}

static void clear_unit_note(void *note)
{
    g_free(((UrUnitNote *)note)->text);
}

UrTableRows *ur_table_rows_new(void)
{
    UrTableRows *rows = g_new0(UrTableRows, 1);
    rows->rows = g_array_new(FALSE, FALSE, sizeof(UrTableRow));
    g_array_set_clear_func(rows->rows, clear_row);
    rows->unit_notes = g_array_new(FALSE, FALSE, sizeof(UrUnitNote));
    g_array_set_clear_func(rows->unit_notes, clear_unit_note);
    return rows;
}

void ur_table_rows_free(UrTableRows *rows)
{
    g_array_unref(rows->rows);
    g_array_unref(rows->unit_notes);
    g_free(rows);
}
