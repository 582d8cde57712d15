#include "patterns/level-table.h"

#include <glib/gi18n.h>
#include <string.h>

#include "patterns/samples.h"
#include "scene/number-list.h"
#include "tables/table-cells.h"

/* Levels are held this far below 0 dB, so that a null may be written as -inf or -999. */
#define LOWEST_DB (-200.0)
#define HIGHEST_DB 200.0

typedef struct {
    bool elevation_first;
    GArray *hz, *directions, *levels;
} Table;

static bool read_number(const char *cell, const char *unit, double *value)
{
    char *end = NULL;
    *value = g_ascii_strtod(cell, &end);
    if (end > cell && *end == '\0')
        return true;
    UrNumbers numbers;
    /* A spreadsheet may mean a minus by brackets. */
    if (strchr(cell, '(') || !ur_number_list_parse(cell, unit, 1, &numbers, NULL) ||
        numbers.count != 1)
        return false;
    *value = numbers.values[0];
    return true;
}

static bool begins(char *const *cells, int column, const char *start)
{
    return g_ascii_strncasecmp(ur_table_cell(cells, column), start, strlen(start)) == 0;
}

static bool read_heading(Table *table, char *const *cells, GError **error)
{
    table->elevation_first = begins(cells, 0, "el");
    /* Any other line above the heading is a title. */
    if (!begins(cells, table->elevation_first, "az") ||
        !begins(cells, !table->elevation_first, "el"))
        return true;
    double last = 0;
    for (char *const *cell = cells + 2; *cell; cell++) {
        double hz = 0;
        if (!read_number(*cell, "Hz", &hz) || !isfinite(hz) || hz <= last)
            return ur_fail(error, UR_ERROR_INVALID,
                           _("“%s” is not a frequency above the one before it"), *cell);
        g_array_append_val(table->hz, hz);
        last = hz;
    }
    return true;
}

static bool read_row(const Table *table, char *const *cells, GError **error)
{
    const guint count = g_strv_length((char **)cells);
    if (count > table->hz->len + 2)
        return ur_fail(error, UR_ERROR_INVALID, _("it has %u levels for %u frequencies"), count - 2,
                       table->hz->len);
    UrAim aim;
    if (!read_number(ur_table_cell(cells, table->elevation_first), "°", &aim.azimuth) ||
        !read_number(ur_table_cell(cells, !table->elevation_first), "°", &aim.elevation) ||
        !(fabs(aim.azimuth) <= 360 && fabs(aim.elevation) <= 90))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("a row starts with an azimuth from -360 to 360° and an elevation from -90 "
                         "to 90°"));
    bool has_level = false;
    for (guint n = 0; n < table->hz->len; n++) {
        const char *cell = ur_table_cell(cells, (int)n + 2);
        double db = NAN;
        if (*cell && (!read_number(cell, "dB", &db) || db > HIGHEST_DB))
            return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not a level in dB"), cell);
        db = db < LOWEST_DB ? LOWEST_DB : db;
        has_level |= !isnan(db);
        g_array_append_val(table->levels, db);
    }
    const UrVector direction = ur_aim_direction(aim);
    g_array_append_val(table->directions, direction);
    return has_level || ur_fail(error, UR_ERROR_INVALID, _("this direction has no level"));
}

static bool read_lines(Table *table, const char *text, GError **error)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    const char *separator = ur_table_separator(lines);
    for (size_t line = 0; lines[line]; line++) {
        g_auto(GStrv) cells = ur_table_cells(lines[line], separator);
        if (cells[0] && !(table->hz->len == 0 ? read_heading(table, cells, error)
                                              : read_row(table, cells, error))) {
            g_prefix_error(error, _("line %zu: "), line + 1);
            return false;
        }
    }
    if (table->hz->len == 0)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("a pattern’s table starts with “azimuth”, “elevation” and the frequencies "
                         "in Hz"));
    return table->directions->len > 0 ||
           ur_fail(error, UR_ERROR_INVALID, _("it lists no directions"));
}

UrMeasuredPattern *ur_level_table_parse(const char *text, int rate, GError **error)
{
    g_autoptr(GArray) hz = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) levels = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) listed = g_array_new(FALSE, FALSE, sizeof(UrVector));
    if (!read_lines(&(Table){false, hz, listed, levels}, text, error))
        return NULL;
    const UrVector *directions = &g_array_index(listed, UrVector, 0);
    g_autoptr(UrSignals) responses = ur_check_directions(directions, listed->len, error)
                                         ? ur_pattern_responses_new(listed->len, 1, rate, error)
                                         : NULL;
    if (!responses)
        return NULL;
    for (size_t i = 0; i < listed->len; i++)
        ur_response_of_levels(&g_array_index(hz, double, 0),
                              &g_array_index(levels, double, (i * hz->len)), hz->len, responses, i);
    return ur_measured_pattern_new(
        &(UrMeasuredSource){directions, responses, NULL, 0, false, UR_LATE_LEVELS});
}
