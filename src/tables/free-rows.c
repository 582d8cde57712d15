#include "tables/free-rows.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "tables/lengths.h"
#include "tables/point-labels.h"
#include "tables/point-words.h"

enum { AXES = 3, MAX_ANGLES = 2, MAX_POINT_NUMBER = 64 };

#define FULL_TURN_DEG 360.0
/* A number past this is too large for a height in metres or feet, so is likely an azimuth. */
#define WIDE_ANGLE_DEG 20.0

/* The first run of three numbers or more, and the label ahead of it. */
typedef struct {
    char *const *cells; /* from the run's first */
    size_t start, length;
    bool is_marked; /* "°" or "deg" follows, or a cell with it */
    UrPointLabel label;
    bool may_have_number; /* the run may begin with the point's number */
} Run;

static bool is_degrees(const char *cell)
{
    return g_regex_match_simple("^[-−–+]?[\\d.,]+ ?(°|º|deg)$", cell, G_REGEX_CASELESS, 0);
}

static Run find_run(char *const *cells)
{
    size_t end = 0, length = 0;
    for (; cells[end] && (length < AXES || ur_table_is_number(cells[end])); end++)
        length = ur_table_is_number(cells[end]) ? length + 1 : 0;
    Run run = {cells + end - length, end - length, length};
    g_autoptr(GString) label = g_string_new(NULL);
    for (size_t i = 0; i < run.start; i++)
        g_string_append_printf(label, "%s ", cells[i]);
    char *const parts[] = {g_strstrip(label->str), NULL};
    run.label = ur_point_label(parts, false);
    run.is_marked = cells[end] && ur_word_is_in(cells[end], "° deg degrees");
    run.may_have_number = length > AXES && run.label.form != UR_LABEL_ROOM &&
                          ur_word_number(run.cells[0]) >= 0 &&
                          !(*parts[0] && g_ascii_isdigit(parts[0][strlen(parts[0]) - 1]));
    return run;
}

bool ur_has_coordinates(char *const *cells)
{
    return find_run(cells).length >= AXES;
}

static double size_of(const char *cell)
{
    double value = 0, unit;
    ur_table_number(cell, &value, &unit);
    return fabs(value);
}

static bool may_be_angles(const Run *run, size_t from)
{
    for (size_t i = from; i < run->length; i++) {
        double value;
        if (!ur_number_parse(run->cells[i], &value) || fabs(value) > FULL_TURN_DEG ||
            (value != floor(value) && fabs(value) < WIDE_ANGLE_DEG && !run->is_marked))
            return false;
    }
    return run->length > from && run->length - from <= MAX_ANGLES;
}

/* Whether the last number is far too large for a height. */
static bool ends_wide(const Run *run, const UrTableStyle *style)
{
    const double last = size_of(run->cells[run->length - 1]);
    double largest = 0;
    for (size_t i = run->length - AXES - 1; i + 1 < run->length; i++)
        largest = MAX(largest, size_of(run->cells[i]));
    return run->is_marked ||
           (!style->has_small_unit && last >= WIDE_ANGLE_DEG && last > 2 * largest);
}

/* The index of x, if the run ends in angles. */
static size_t first_before_angles(const Run *run)
{
    return run->may_have_number && run->length > AXES + 1;
}

bool ur_row_shows_angle(char *const *cells, const UrTableStyle *style)
{
    const Run run = find_run(cells);
    const size_t first = first_before_angles(&run);
    if (!may_be_angles(&run, first + AXES))
        return false;
    /* Otherwise x could be one more number ahead of the coordinates. */
    const int number = ur_word_number(run.cells[first]);
    const bool begins_with_x =
        (number < 0 || (number > MAX_POINT_NUMBER && !(run.may_have_number && first == 0))) &&
        (style->has_small_unit || size_of(run.cells[first]) < WIDE_ANGLE_DEG);
    return ends_wide(&run, style) || (begins_with_x && run.label.form != UR_LABEL_ROOM);
}

bool ur_fail_on_surplus(const UrTableStyle *style, GError **error)
{
    if (style->by_commas && !style->has_decimal_point)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("there are too many numbers. If commas are both decimal marks and "
                         "separators, separate the columns with semicolons instead."));
    return ur_fail(error, UR_ERROR_INVALID,
                   _("there are too many numbers. Add a header that names the columns x, y "
                     "and z."));
}

static bool fail_on_lack(char *const *cells, GError **error)
{
    for (size_t i = 1; cells[0] && cells[i]; i++)
        if (*cells[i] && !ur_table_is_number(cells[i]) && !is_degrees(cells[i]) &&
            (ur_table_is_number(cells[i - 1]) || i > 1 || ur_names_room(cells[0])))
            return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not a number."), cells[i]);
    return ur_fail(error, UR_ERROR_INVALID, _("a coordinate is missing; give x, y and z."));
}

/* In "mic 1 5 ft 4 ft" the 1 is the point's number, so a coordinate is missing. */
static bool lacks_coordinate(const Run *run)
{
    double value, units[2];
    return run->length == AXES && run->label.number < 0 && ur_word_number(run->cells[0]) > 0 &&
           ur_table_number(run->cells[1], &value, &units[0]) &&
           ur_table_number(run->cells[2], &value, &units[1]) && units[0] > 0 && units[1] > 0;
}

bool ur_free_row(char *const *cells, const UrTableStyle *style, UrFreeRow *row, GError **error)
{
    const Run run = find_run(cells);
    if (run.length < AXES || lacks_coordinate(&run))
        return fail_on_lack(cells, error);
    const size_t first = first_before_angles(&run);
    bool has_angle =
        style->has_angles && !ur_may_split_decimals(style) && may_be_angles(&run, first + AXES);
    const bool is_numbered = run.may_have_number && run.length == AXES + 1;
    /* "mic 1 2.5 3 1" has a number, also where other rows have an azimuth. */
    if (has_angle && is_numbered && !ends_wide(&run, style) &&
        (!run.label.is_named || run.label.kind == UR_MICROPHONE)) {
        if (size_of(run.cells[AXES]) == 0)
            return ur_fail_on_surplus(style, error);
        has_angle = false;
    }
    if (!has_angle && run.length > AXES && !is_numbered)
        return ur_fail_on_surplus(style, error);
    row->first = run.start + (has_angle ? first : is_numbered);
    row->end = run.start + run.length + run.is_marked;
    while (cells[row->end] && is_degrees(cells[row->end]))
        row->end++;
    return true;
}
