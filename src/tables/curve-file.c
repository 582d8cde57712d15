#include "tables/curve-file.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "system/text-file.h"
#include "tables/curve-columns.h"
#include "tables/table-cells.h"

#define LOWEST_HZ 1e-6
#define HIGHEST_HZ 1e6
#define LARGEST_DB 300.0
/* A curve that ends below this is surely in kilohertz. */
#define LOWEST_END_HZ 25.0
/* Rounded frequencies may repeat, with levels this close. */
#define REPEAT_TOLERANCE_DB 0.5

enum { QUOTED_CHARACTERS = 40 };

typedef struct {
    double hz, db, degrees;
} Point;

typedef struct {
    char *const *lines;
    UrCurveColumns columns;
    GArray *points;
    size_t line; /* the index of the one being read, or of the culprit */
} Reader;

static char *excerpt(const char *text)
{
    return g_strstrip(g_utf8_substring(text, 0, MIN(g_utf8_strlen(text, -1), QUOTED_CHARACTERS)));
}

static bool read_point(const Reader *reader, char *const *cells, Point *point)
{
    if (!ur_curve_value(&reader->columns, cells, UR_CURVE_PHASE, &point->degrees))
        point->degrees = NAN;
    return ur_curve_value(&reader->columns, cells, UR_CURVE_HZ, &point->hz) &&
           ur_curve_value(&reader->columns, cells, UR_CURVE_DB, &point->db);
}

static bool fail_on_line(Reader *reader, size_t line, GError **error)
{
    reader->line = line;
    g_autofree char *text = excerpt(reader->lines[line]);
    return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not a frequency in Hz and a level in dB"),
                   text);
}

static bool add_point(GArray *points, Point point, GError **error)
{
    if (point.hz != 0 && (point.hz < LOWEST_HZ || point.hz > HIGHEST_HZ))
        return ur_fail(error, UR_ERROR_INVALID, _("%s Hz is no frequency of sound"),
                       ur_number_significant(point.hz, 6).text);
    if (fabs(point.db) > LARGEST_DB)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("%s dB is no level of sound; the frequency comes first, then the level"),
                       ur_number_significant(point.db, 6).text);
    if (points->len > 0) {
        const Point *first = (const Point *)(void *)points->data, *last = first + points->len - 1;
        if (point.hz == last->hz)
            return fabs(point.db - last->db) <= REPEAT_TOLERANCE_DB ||
                   ur_fail(error, UR_ERROR_INVALID, _("%s Hz comes twice, with different levels"),
                           ur_number_significant(point.hz, 6).text);
        if (last != first && (point.hz > last->hz) != (last->hz > first->hz))
            return ur_fail(error, UR_ERROR_INVALID,
                           _("%s Hz follows %s Hz; put the frequencies in order, and write them "
                             "with no mark between the thousands"),
                           ur_number_significant(point.hz, 6).text,
                           ur_number_significant(last->hz, 6).text);
    }
    g_array_append_val(points, point);
    return true;
}

/* "20,5,-3,2" may be four numbers or two. */
static bool check_commas(const Reader *reader, char *const *cells, GError **error)
{
    const UrCurveColumns *columns = &reader->columns;
    const size_t count = g_strv_length((char **)cells);
    const size_t expected = columns->headings > 0 ? columns->headings : UR_CURVE_QUANTITIES;
    if (strcmp(columns->separator, ",") != 0 || count <= expected ||
        strchr(reader->lines[reader->line], '.'))
        return true;
    return ur_fail(error, UR_ERROR_INVALID,
                   _("commas seem to mark both decimals and columns; use decimal points, or name "
                     "the columns in a header"));
}

/* Text may stand above and below the rows, but a damaged row must not pass for it. */
static bool is_damaged_row(const Reader *reader, char *const *cells)
{
    double hz;
    const char *level = ur_table_cell(cells, reader->columns.columns[UR_CURVE_DB]);
    const bool is_title = *reader->columns.separator == ' ' && g_ascii_isalpha(*level) &&
                          g_strv_length((char **)cells) > reader->columns.count;
    const bool follows_row = reader->points->len > 0;
    return !is_title && (ur_curve_value(&reader->columns, cells, UR_CURVE_HZ, &hz) ||
                         (follows_row && g_ascii_isdigit(*cells[0])));
}

static bool read_rows(Reader *reader, GError **error)
{
    size_t text_line = 0; /* the first since the rows began; 0 for none */
    for (; reader->lines[reader->line]; reader->line++) {
        g_auto(GStrv) cells =
            ur_curve_cells(reader->lines[reader->line], reader->columns.separator);
        if (!cells[0])
            continue;
        Point point;
        const bool is_above = reader->line < reader->columns.first_row;
        if (read_point(reader, cells, &point)) {
            if (text_line > 0)
                return fail_on_line(reader, text_line, error);
            if (!check_commas(reader, cells, error) || !add_point(reader->points, point, error))
                return false;
        } else if (is_damaged_row(reader, cells) && (is_above ? cells[1] != NULL : !text_line)) {
            return fail_on_line(reader, reader->line, error);
        } else if (!is_above && !text_line) {
            if (reader->points->len == 0)
                return fail_on_line(reader, reader->line, error);
            text_line = reader->line;
        }
    }
    return true;
}

static UrCurveFile *curve_from(const Point *points, size_t count)
{
    UrCurveFile *curve = g_new(UrCurveFile, 1);
    *curve = (UrCurveFile){count, g_new(double, count), g_new(double, count), g_new(double, count)};
    const bool falls = points[0].hz > points[1].hz;
    double degrees = 0;
    for (size_t n = 0; n < count; n++) {
        const Point *point = &points[falls ? count - 1 - n : n];
        degrees += remainder(point->degrees - degrees, 360);
        curve->hz[n] = point->hz;
        curve->db[n] = point->db;
        curve->degrees[n] = degrees;
    }
    if (!isfinite(degrees))
        g_clear_pointer(&curve->degrees, g_free);
    /* Curves are interpolated over the logarithm of frequency. */
    if (curve->hz[0] == 0)
        curve->hz[0] = MIN(1, curve->hz[1] / 2);
    return curve;
}

static bool check_extent(const Point *points, size_t count, GError **error)
{
    if (count < 2)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("a curve needs at least two lines with a frequency in Hz and a level in "
                         "dB, such as “20 6.5”"));
    const double end = MAX(points[0].hz, points[count - 1].hz);
    return end >= LOWEST_END_HZ ||
           ur_fail(error, UR_ERROR_INVALID,
                   _("the curve ends at %s Hz; if it is in kilohertz, put the line “kHz dB” above "
                     "it"),
                   ur_number_significant(end, 6).text);
}

static UrCurveFile *parse_text(const char *text, const char *name, GError **error)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(Point));
    Reader reader = {lines, ur_curve_columns(lines), points};
    if (!read_rows(&reader, error)) {
        g_prefix_error(error, _("%s, line %zu: "), name, reader.line + 1);
        return NULL;
    }
    const Point *first = (const Point *)(void *)points->data;
    if (!check_extent(first, points->len, error)) {
        g_prefix_error(error, "%s: ", name);
        return NULL;
    }
    return curve_from(first, points->len);
}

UrCurveFile *ur_curve_file_parse(const char *bytes, size_t size, const char *name, GError **error)
{
    g_autofree char *text = ur_text_decode(bytes, size, error);
    if (!text)
        g_prefix_error(error, "%s: ", name);
    return text ? parse_text(text, name, error) : NULL;
}

UrCurveFile *ur_curve_file_read(const char *path, GError **error)
{
    g_autofree char *text = ur_text_read(path, error);
    g_autofree char *name = g_filename_display_basename(path);
    return text ? parse_text(text, name, error) : NULL;
}

void ur_curve_file_free(UrCurveFile *curve)
{
    if (!curve)
        return;
    g_free(curve->hz);
    g_free(curve->db);
    g_free(curve->degrees);
    g_free(curve);
}
