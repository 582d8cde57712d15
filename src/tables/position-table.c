#include "tables/position-table.h"

#include <glib/gi18n.h>
#include <stdio.h>

#include "system/text-file.h"
#include "tables/foreign-files.h"
#include "tables/table-points.h"
#include "tables/table-rows.h"
#include "tables/table-units.h"

enum { MAX_LINE_BYTES = 8192 };

static void clear_point(void *point)
{
    g_free(((UrTablePoint *)point)->name);
}

static void clear_pair(void *pair)
{
    g_free(((UrTablePair *)pair)->file);
}

UrPositionTable *ur_position_table_new(void)
{
    UrPositionTable *table = g_new0(UrPositionTable, 1);
    for (size_t kind = 0; kind < G_N_ELEMENTS(table->points); kind++) {
        table->points[kind] = g_array_new(FALSE, FALSE, sizeof(UrTablePoint));
        g_array_set_clear_func(table->points[kind], clear_point);
    }
    table->pairs = g_array_new(FALSE, FALSE, sizeof(UrTablePair));
    g_array_set_clear_func(table->pairs, clear_pair);
    return table;
}

void ur_position_table_free(UrPositionTable *table)
{
    g_array_unref(table->points[UR_SPEAKER]);
    g_array_unref(table->points[UR_MICROPHONE]);
    g_array_unref(table->pairs);
    g_free(table);
}

const UrTablePoint *ur_position_table_find(const UrPositionTable *table, UrPointKind kind,
                                           int number)
{
    for (guint i = 0; i < table->points[kind]->len; i++) {
        const UrTablePoint *point = &g_array_index(table->points[kind], UrTablePoint, i);
        if (point->number == number)
            return point;
    }
    return NULL;
}

void ur_position_table_add(UrPositionTable *table, UrPointKind kind, int number, const char *name,
                           UrVector position)
{
    const UrTablePoint point = {number, g_strdup(name), position};
    g_array_append_val(table->points[kind], point);
}

void ur_position_table_merge(UrPositionTable *table, const UrPositionTable *newer)
{
    if (newer->room.x > 0)
        table->room = newer->room;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++) {
        if (newer->points[kind]->len > 0)
            g_array_set_size(table->points[kind], 0);
        for (guint i = 0; i < newer->points[kind]->len; i++) {
            const UrTablePoint *point = &g_array_index(newer->points[kind], UrTablePoint, i);
            ur_position_table_add(table, kind, point->number, point->name, point->position);
        }
    }
    if (newer->pairs->len > 0)
        g_array_set_size(table->pairs, 0);
    for (guint i = 0; i < newer->pairs->len; i++) {
        UrTablePair pair = g_array_index(newer->pairs, UrTablePair, i);
        pair.file = g_strdup(pair.file);
        g_array_append_val(table->pairs, pair);
    }
}

static bool check_lengths(char *const *lines, size_t *line, GError **error)
{
    for (*line = 1; *lines; lines++, ++*line)
        if (strlen(*lines) > MAX_LINE_BYTES)
            return ur_fail(error, UR_ERROR_LIMIT, _("the limit for a line is %d bytes."),
                           MAX_LINE_BYTES);
    return true;
}

static UrPositionTable *parse_text(const char *text, const char *name, GError **error)
{
    g_autoptr(UrPositionTable) table = ur_position_table_new();
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    size_t line = 0;
    g_autoptr(UrTableRows) rows =
        check_lengths(lines, &line, error) ? ur_table_read_rows(lines, name, &line, error) : NULL;
    if (!rows || !ur_table_settle_units(rows, &line, error) ||
        !ur_table_add_rows(table, rows, &line, error)) {
        g_prefix_error(error, _("%s, line %zu: "), name, line);
        return NULL;
    }
    if (table->points[UR_SPEAKER]->len + table->points[UR_MICROPHONE]->len + table->pairs->len ==
            0 &&
        table->room.x == 0) {
        g_set_error(error, UR_ERROR, UR_ERROR_INVALID,
                    _("%s holds no positions. A row should be like “mic 1 4.0 5.1 1.4”: a "
                      "label, then x, y and z in metres."),
                    name);
        return NULL;
    }
    return g_steal_pointer(&table);
}

static bool check_format(const char *bytes, size_t size, const char *name, GError **error)
{
    const char *advice = ur_foreign_file_advice(bytes, size);
    return !advice || ur_fail(error, UR_ERROR_INVALID, "%s: %s", name, advice);
}

/* A photograph may be past the limit for text, so only its start is read. A pipe is left alone,
 * since it can be read only once. */
static bool check_file_format(const char *path, const char *name, GError **error)
{
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rbe") : NULL;
    if (!file)
        return true;
    g_autofree char *start = g_malloc(UR_FOREIGN_FILE_BYTES);
    const size_t size = fread(start, 1, UR_FOREIGN_FILE_BYTES, file);
    fclose(file);
    return check_format(start, size, name, error);
}

UrPositionTable *ur_position_table_parse(const char *bytes, size_t size, const char *name,
                                         GError **error)
{
    if (!check_format(bytes, size, name, error))
        return NULL;
    g_autofree char *text = ur_text_decode(bytes, size, error);
    if (!text) {
        g_prefix_error(error, "%s: ", name);
        return NULL;
    }
    return parse_text(text, name, error);
}

UrPositionTable *ur_position_table_read(const char *path, GError **error)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *text = check_file_format(path, name, error) ? ur_text_read(path, error) : NULL;
    return text ? parse_text(text, name, error) : NULL;
}
