#include "batch/values.h"

#include <glib/gi18n.h>
#include <string.h>

#include "scene/number-list.h"

typedef struct {
    UrNumbers from, to;
    size_t count;
    bool logarithmic;
} Range;

static bool fail_too_many(GError **error)
{
    return ur_fail(error, UR_ERROR_LIMIT, _("a list may hold at most %d values"),
                   UR_MAX_LISTED_VALUES);
}

static bool check_ends(const Range *range, const char *text, GError **error)
{
    if (range->from.count == 0 || range->from.count != range->to.count)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("both ends of the range “%s” need the same count of numbers"), text);
    for (size_t i = 0; i < range->from.count && range->logarithmic; i++)
        if (range->from.values[i] <= 0 || range->to.values[i] <= 0)
            return ur_fail(error, UR_ERROR_INVALID,
                           _("both ends of the logarithmic range “%s” must lie above 0"), text);
    return true;
}

static bool parse_range(const char *text, const UrParameter *parameter, Range *range,
                        GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ":", -1);
    const guint part_count = g_strv_length(parts);
    range->logarithmic = part_count == 4 && g_ascii_strcasecmp(g_strstrip(parts[3]), "log") == 0;
    double count = 0;
    if ((part_count != 3 && !range->logarithmic) ||
        !ur_number_parse(g_strstrip(parts[2]), &count) || count < 2 || count != floor(count))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("“%s” is not a range; write FROM:TO:COUNT or FROM:TO:COUNT:log, with a "
                         "whole count of 2 or more"),
                       text);
    if (count > UR_MAX_LISTED_VALUES)
        return fail_too_many(error);
    range->count = (size_t)count;
    return ur_number_list_parse(parts[0], parameter->unit, parameter->count, &range->from, error) &&
           ur_number_list_parse(parts[1], parameter->unit, parameter->count, &range->to, error) &&
           check_ends(range, text, error);
}

static char *range_value(const Range *range, size_t index, bool whole)
{
    const double share = (double)index / (double)(range->count - 1);
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < range->from.count; i++) {
        const double from = range->from.values[i], to = range->to.values[i];
        double value = range->logarithmic ? pow(from, 1 - share) * pow(to, share)
                                          : from * (1 - share) + to * share;
        /* Rounding errors would turn 0 into 1e-17, and 0.3 into 0.30000000000000004. */
        if (!range->logarithmic && fabs(value) < 1e-12 * fabs(to - from))
            value = 0;
        g_string_append_printf(text, "%s%s", i > 0 ? " " : "",
                               ur_number_significant(whole ? round(value) : value, 12).text);
    }
    return g_string_free(text, FALSE);
}

static bool holds_numbers(const UrParameter *parameter)
{
    return parameter->kind != UR_VALUE_TEXT && parameter->kind != UR_VALUE_PATHS &&
           parameter->kind != UR_VALUE_BOOLEAN && !parameter->choices;
}

static bool add_item(GPtrArray *values, const char *item, const UrParameter *parameter,
                     GError **error)
{
    if (strchr(item, ':') && holds_numbers(parameter)) {
        Range range;
        if (!parse_range(item, parameter, &range, error))
            return false;
        for (size_t index = 0; index < range.count; index++)
            g_ptr_array_add(values,
                            range_value(&range, index, parameter->kind == UR_VALUE_INTEGER));
    } else if (*item) {
        g_ptr_array_add(values, g_strdup(item));
    }
    return values->len <= UR_MAX_LISTED_VALUES || fail_too_many(error);
}

/* In text with a range, spaces and bare commas are part of its numbers, not separators. */
static const char *separator_of(const char *text)
{
    if (strchr(text, ';'))
        return ";";
    if (strstr(text, ", "))
        return ", ";
    if (strchr(text, ':'))
        return ";";
    return strchr(text, ' ') ? " " : ",";
}

GStrv ur_values_parse(const char *text, const UrParameter *parameter, GError **error)
{
    g_autofree char *bare = g_strstrip(g_strdup(text));
    g_auto(GStrv) items = g_strsplit(bare, separator_of(bare), -1);
    g_autoptr(GPtrArray) values = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (char **item = items; *item; item++)
        if (!add_item(values, g_strstrip(*item), parameter, error))
            return NULL;
    if (values->len == 0)
        return ur_fail_null(error, UR_ERROR_INVALID, _("the list of values is empty"));
    return (GStrv)g_ptr_array_free(g_steal_pointer(&values), FALSE);
}

GArray *ur_coordinates_parse(const char *text, const char *unit, GError **error)
{
    const UrParameter coordinate = {.kind = UR_VALUE_REAL, .unit = unit, .count = 1};
    g_auto(GStrv) values = ur_values_parse(text, &coordinate, error);
    if (!values)
        return NULL;
    g_autoptr(GArray) coordinates = g_array_new(FALSE, FALSE, sizeof(double));
    for (char **value = values; *value; value++) {
        UrNumbers numbers;
        if (!ur_number_list_parse(*value, coordinate.unit, 0, &numbers, error))
            return NULL;
        if (numbers.count != 1)
            return ur_fail_null(error, UR_ERROR_INVALID, _("“%s” must be one number"), *value);
        g_array_append_val(coordinates, numbers.values[0]);
    }
    return g_steal_pointer(&coordinates);
}
