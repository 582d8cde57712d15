#include "tables/lengths.h"

#include <glib/gi18n.h>

#include "core/limits.h"
#include "core/number.h"
#include "tables/point-words.h"

#define DECIMAL "\\d+(?:[.,]\\d+)?"
#define FOOT_MARK "(?:['′’‘´](?!['′’‘´])|(?:feet|foot|ft)\\.?)"
#define INCH_MARK "(?:[\"″”“]|['′’‘´]{2}|(?:inches|inch|in)\\.?)"

enum { INCHES_IN_FOOT = 12 };
enum { SIGN = 1, FEET, INCHES, NUMERATOR, DENOMINATOR, FRACTION };

double ur_length_unit(const char *word)
{
    static const struct {
        const char *words;
        double metres;
    } units[] = {
        {"m metre metres meter meters metern metros", 1},
        {"dm decimetres decimeters dezimeter", 0.1},
        {"cm cms centimetre centimetres centimeter centimeters zentimeter zentimetern", 0.01},
        {"mm millimetre millimetres millimeter millimeters millimetern", 0.001},
        {"yd yds yards", 3 * UR_FOOT_M},
        {"ft feet foot fuß fuss pieds", UR_FOOT_M},
        {"in inch inches zoll pouces", UR_INCH_M},
    };
    g_autofree char *lower = g_ascii_strdown(word, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(units) && !strchr(lower, ' '); i++)
        if (ur_word_is_in(lower, units[i].words))
            return units[i].metres;
    return 0;
}

/* Feet, inches or both, at the start of `text` and up to a word's end. NULL if there are none. */
static GMatchInfo *match_imperial(const char *text)
{
    static GRegex *regex;
    if (g_once_init_enter(&regex))
        g_once_init_leave(&regex,
                          g_regex_new("^([-−–]?)(?=[\\d¼½¾⅛⅜⅝⅞])(?:(" DECIMAL ") ?" FOOT_MARK ")?"
                                      "(?:(?(2)(?: ?(?:[-+]|and)? ?))(?=[\\d¼½¾⅛⅜⅝⅞])(?:(" DECIMAL
                                      ")(?![\\d/]))?"
                                      "(?:[ -]?(?:(\\d+)/([1-9]\\d*)|([¼½¾⅛⅜⅝⅞])))? ?" INCH_MARK
                                      ")?(?<=[^-−–])(?![\\w/])",
                                      G_REGEX_CASELESS, 0, NULL));
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_steal_pointer(&match) : NULL;
}

static size_t match_length(const GMatchInfo *match)
{
    int end = 0;
    if (match)
        g_match_info_fetch_pos(match, 0, NULL, &end);
    return (size_t)end;
}

static bool has_group(const GMatchInfo *match, int group)
{
    int start, end;
    return g_match_info_fetch_pos(match, group, &start, &end) && end > start;
}

static double group_value(const GMatchInfo *match, int group)
{
    g_autofree char *text = g_match_info_fetch(match, group);
    double value;
    return text && ur_number_parse(text, &value) ? value : 0;
}

static double inches_of(const GMatchInfo *match)
{
    double inches = group_value(match, INCHES);
    if (has_group(match, NUMERATOR))
        inches += group_value(match, NUMERATOR) / group_value(match, DENOMINATOR);
    if (has_group(match, FRACTION)) {
        /* "½" decomposes into a digit, a slash and a digit. */
        g_autofree char *sign = g_match_info_fetch(match, FRACTION);
        g_auto(GStrv) digits = ur_split_words(sign);
        inches += (double)ur_word_number(digits[0]) / ur_word_number(digits[1]);
    }
    return inches;
}

size_t ur_feet_and_inches_span(const char *text)
{
    g_autoptr(GMatchInfo) match = match_imperial(text);
    /* Twelve inches or more after feet are the next coordinate. */
    return match && has_group(match, FEET) && inches_of(match) < INCHES_IN_FOOT
               ? match_length(match)
               : 0;
}

static bool read_imperial(const char *cell, double *value, double *unit)
{
    /* After feet, the mark for inches is often left out: 5'3. */
    const bool lacks_mark = g_ascii_isdigit(cell[strlen(cell) - 1]);
    g_autofree char *marked = g_strconcat(cell, lacks_mark ? "\"" : "", NULL);
    g_autoptr(GMatchInfo) match = match_imperial(marked);
    if (!match || marked[match_length(match)])
        return false;
    const bool has_feet = has_group(match, FEET);
    if (lacks_mark && (!has_feet || inches_of(match) >= INCHES_IN_FOOT))
        return false;
    *unit = has_feet ? UR_FOOT_M : UR_INCH_M;
    *value = group_value(match, FEET) + inches_of(match) / (has_feet ? INCHES_IN_FOOT : 1);
    *value *= has_group(match, SIGN) ? -1 : 1;
    return isfinite(*value);
}

bool ur_table_number(const char *cell, double *value, double *unit)
{
    size_t end = strlen(cell);
    while (end > 0 && g_ascii_isalpha(cell[end - 1]))
        end--;
    *unit = ur_length_unit(cell + end);
    g_autofree char *number = g_strndup(cell, end);
    if ((!cell[end] || *unit > 0) && ur_number_parse(g_strchomp(number), value))
        return true;
    return *cell && !g_ascii_isalpha(*cell) && read_imperial(cell, value, unit);
}

bool ur_table_is_number(const char *cell)
{
    double value, unit;
    return ur_table_number(cell, &value, &unit);
}

size_t ur_table_count_numbers(char *const *cells)
{
    size_t count = 0;
    for (; *cells; cells++)
        count += ur_table_is_number(*cells);
    return count;
}

bool ur_table_read_length(const char *cell, double unit, double *metres, GError **error)
{
    double value, own_unit;
    if (!*cell)
        return ur_fail(error, UR_ERROR_INVALID, _("a coordinate is missing; give x, y and z."));
    if (!ur_table_number(cell, &value, &own_unit))
        return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not a number."), cell);
    if (own_unit > 0)
        unit = own_unit;
    if (unit < 0.005 && g_regex_match_simple("^\\D*[1-9]\\d{0,2}[.,]\\d{3}\\D*$", cell, 0, 0))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("in millimetres, “%s” could have a decimal mark or a mark between "
                         "thousands. Write whole millimetres without a mark."),
                       cell);
    /* Rounded to a nanometre, so that 139.7 cm is saved as 1.397. */
    *metres = unit == 1 ? value : round(value * unit * 1e9) / 1e9;
    if (!(fabs(*metres) <= UR_MAX_ROOM_M))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("“%s” is too far for metres. Name the unit, as in a heading “x (mm)”."),
                       cell);
    return true;
}
