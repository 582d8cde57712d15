/* From text to a row's value, and whether a value is in range. */
#include <glib/gi18n.h>
#include <string.h>

#include "scene/materials.h"
#include "scene/number-list.h"
#include "scene/parameter.h"
#include "scene/spelling.h"
#include "scene/value-text.h"

static bool check_range(const UrParameter *parameter, double value, GError **error)
{
    if (value >= parameter->min && value <= parameter->max)
        return true;
    const UrNumberText given = ur_number_significant(value, 12);
    g_autofree char *unit =
        g_strconcat(parameter->unit ? " " : "", parameter->unit ? _(parameter->unit) : "", NULL);
    g_autofree char *problem = g_strdup_printf(
        /* Translators: a number and its unit, then the range's two ends and their unit. */
        _("%s%s is out of range; it must be from %s to %s%s"), given.text, unit,
        ur_number_exact(parameter->min).text, ur_number_exact(parameter->max).text, unit);
    if (g_strcmp0(parameter->unit, "s") == 0 && value > parameter->max &&
        value / 1000 <= parameter->max)
        return ur_fail(error, UR_ERROR_INVALID, _("%s. The unit is seconds: for %s ms, write %s"),
                       problem, given.text, ur_number_significant(value / 1000, 12).text);
    return ur_fail(error, UR_ERROR_INVALID, "%s", problem);
}

bool ur_parameter_check(const UrParameter *parameter, const void *owner, GError **error)
{
    const void *address = ur_parameter_address(parameter, owner);
    if (parameter->kind == UR_VALUE_INTEGER) {
        const int value = *(const int *)address;
        return (parameter->none && value == 0) || check_range(parameter, value, error);
    }
    if (parameter->kind == UR_VALUE_PATHS && !parameter->fallback && !*(char **const *)address)
        return ur_fail(error, UR_ERROR_INVALID, _("it must name a file"));
    size_t count = 0;
    const double *values = ur_parameter_numbers(parameter, owner, &count);
    if (count > 0 && parameter->none && isnan(values[0]))
        return true;
    for (size_t n = 0; n < count; n++)
        if (!check_range(parameter, values[n], error))
            return false;
    return true;
}

static bool check_count(const UrParameter *parameter, size_t expected, size_t count, GError **error)
{
    if (count == expected)
        return true;
    if (parameter->kind == UR_VALUE_WALLS)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("it takes one number, or six for the walls x- x+ y- y+ z- z+, not %zu"),
                       count);
    if (parameter->kind == UR_VALUE_BANDS)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("it takes a material, or a number for each octave: eight from 63 Hz to "
                         "8 kHz, or six from 125 Hz to 4 kHz, not %zu"),
                       count);
    return ur_fail(error, UR_ERROR_INVALID,
                   ngettext("it takes %zu number, not %zu",
                            "it takes %zu numbers with spaces between them, not %zu", expected),
                   expected, count);
}

/* One absorption stands for all, and the six octaves of most tables are held at both ends. */
static void widen(UrValueKind kind, size_t expected, UrNumbers *numbers)
{
    const size_t given = numbers->count;
    const bool is_table = kind == UR_VALUE_BANDS && given == UR_BAND_COUNT - 2;
    if (!is_table && !(given == 1 && (kind == UR_VALUE_WALLS || kind == UR_VALUE_BANDS)))
        return;
    for (size_t n = expected - 1; n > 0; n--)
        numbers->values[n] = numbers->values[MIN(n - 1, given - 1)];
    numbers->count = expected;
}

static bool parse_material(const char *word, double *bands, GError **error)
{
    size_t count = 0;
    const UrMaterial *materials = ur_materials(&count);
    g_autoptr(GString) known = g_string_new("flat");
    for (size_t i = 0; i < count; i++) {
        if (ur_same_word(word, materials[i].name)) {
            memcpy(bands, materials[i].absorption, sizeof materials[i].absorption);
            return true;
        }
        g_string_append_printf(known, ", %s", materials[i].name);
    }
    return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not one of: %s"), word, known->str);
}

static bool read_numbers(const UrParameter *parameter, const char *text, size_t expected,
                         UrNumbers *numbers, GError **error)
{
    g_autoptr(GError) problem = NULL;
    if (!ur_number_list_parse(text, parameter->unit, expected, numbers, &problem)) {
        if (parameter->none)
            return ur_fail(error, problem->code, _("%s, or the word “%s”"), problem->message,
                           parameter->none);
        g_propagate_error(error, g_steal_pointer(&problem));
        return false;
    }
    widen(parameter->kind, expected, numbers);
    if (expected > 0 && !check_count(parameter, expected, numbers->count, error))
        return false;
    for (size_t n = 0; n < numbers->count; n++)
        if (!check_range(parameter, numbers->values[n], error))
            return false;
    return true;
}

static bool parse_reals(const UrParameter *parameter, void *owner, const char *text, GError **error)
{
    size_t count = 0;
    double *values = ur_parameter_numbers(parameter, owner, &count);
    const bool is_list = parameter->kind == UR_VALUE_NUMBERS;
    UrNumbers numbers = {0};
    if (parameter->none && ur_same_word(text, parameter->none)) {
        for (; !is_list && numbers.count < count; numbers.count++)
            numbers.values[numbers.count] = NAN;
    } else if (parameter->kind == UR_VALUE_BANDS && g_ascii_isalpha(*text)) {
        return parse_material(text, values, error);
    } else if (!read_numbers(parameter, text, is_list ? 0 : count, &numbers, error)) {
        return false;
    }
    if (is_list)
        *(UrNumbers *)ur_parameter_address(parameter, owner) = numbers;
    else
        memcpy(values, numbers.values, count * sizeof *values);
    return true;
}

static bool parse_integer(const UrParameter *parameter, int *value, const char *text,
                          GError **error)
{
    if (parameter->none && ur_same_word(text, parameter->none)) {
        *value = 0;
        return true;
    }
    /* "64,000" and "64.000" may be thousands or decimals. */
    if (strpbrk(text, ".,' ") &&
        g_regex_match_simple("^\\d{1,3}([.,' ]\\d{3})+( ?(Hz|samples))?$", text, 0, 0))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("“%s” is ambiguous; write a whole number with digits only"), text);
    UrNumbers numbers;
    if (!read_numbers(parameter, text, 1, &numbers, error))
        return false;
    if (fabs(numbers.values[0] - round(numbers.values[0])) > 1e-6)
        return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not a whole number"), text);
    *value = (int)lround(numbers.values[0]);
    return true;
}

static bool parse_choice(const UrChoice *choices, int *index, const char *word, GError **error)
{
    for (int i = 0; choices[i].word; i++) {
        if (ur_same_word(word, choices[i].word)) {
            *index = i;
            return true;
        }
    }
    g_autoptr(GString) known = g_string_new(NULL);
    for (const UrChoice *choice = choices; choice->word; choice++)
        g_string_append_printf(known, "%s%s", choice == choices ? "" : ", ", choice->word);
    return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not one of: %s"), word, known->str);
}

static bool parse_boolean(bool *value, const char *word, GError **error)
{
    static const UrChoice words[] = {{"no"},   {"yes"}, {"off"}, {"on"}, {"false"},
                                     {"true"}, {"0"},   {"1"},   {NULL}};
    int index = 0;
    if (!parse_choice(words, &index, word, NULL))
        return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not one of: %s"), word, "yes, no");
    *value = index % 2;
    return true;
}

static bool parse_flags(const UrChoice *choices, unsigned *value, const char *text, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(text, " \t,;", -1);
    unsigned flags = 0;
    for (char **word = words; *word; word++) {
        int index = 0;
        if (**word == '\0' || ur_same_word(*word, "none"))
            continue;
        if (!parse_choice(choices, &index, *word, error))
            return false;
        flags |= 1U << index;
    }
    *value = flags;
    return true;
}

static bool parse_text(char **value, const char *written, GError **error)
{
    g_autofree char *text = ur_text_unescape(written);
    if (!g_utf8_validate(text, -1, NULL))
        return ur_fail(error, UR_ERROR_INVALID, _("the text is not valid UTF-8"));
    g_free(*value);
    *value = *text ? g_steal_pointer(&text) : NULL;
    return true;
}

static bool parse_coefficients(const UrParameter *parameter, const char *text, char ***value,
                               GError **error)
{
    UrNumbers numbers;
    if (!read_numbers(parameter, text, 0, &numbers, error))
        return false;
    if (numbers.count > parameter->count)
        return ur_fail(error, UR_ERROR_INVALID, _("it takes at most %zu coefficients, not %zu"),
                       parameter->count, numbers.count);
    g_autoptr(GString) tidy = g_string_new(NULL);
    bool is_silent = true;
    for (size_t n = 0; n < numbers.count; n++) {
        g_string_append_printf(tidy, "%s%s", n ? " " : "", ur_number_exact(numbers.values[n]).text);
        is_silent &= numbers.values[n] == 0;
    }
    if (is_silent)
        return ur_fail(error, UR_ERROR_INVALID, _("at least one coefficient must not be 0"));
    g_clear_pointer(value, g_strfreev);
    ur_append_path(value, tidy->str);
    return true;
}

static bool parse_paths(const UrParameter *parameter, char ***value, const char *written,
                        const char *folder, GError **error)
{
    g_autofree char *word = g_strstrip(g_strdelimit(g_utf8_make_valid(written, -1), "\"", ' '));
    int choice = 0;
    char **paths = NULL;
    UrNumbers numbers;
    if (parameter->count > 0 && *word && ur_number_list_parse(word, NULL, 0, &numbers, NULL))
        return parse_coefficients(parameter, word, value, error);
    /* A file has a suffix or a folder; any other word was meant as a name. */
    if (parameter->count > 0 && *word && !strpbrk(word, "./\\") &&
        !parse_choice(parameter->choices, &choice, word, error))
        return false;
    if (!parameter->choices || !parse_choice(parameter->choices, &choice, word, NULL))
        paths = ur_paths_parse(written, folder);
    else if (choice > 0)
        ur_append_path(&paths, parameter->choices[choice].word);
    if (!paths && !parameter->fallback)
        return ur_fail(error, UR_ERROR_INVALID, _("it must name a file"));
    g_strfreev(*value);
    *value = paths;
    return true;
}

bool ur_parameter_parse(const UrParameter *parameter, void *owner, const char *text,
                        const char *folder, GError **error)
{
    void *address = ur_parameter_address(parameter, owner);
    if (parameter->kind == UR_VALUE_TEXT)
        return parse_text(address, text, error);
    if (parameter->kind == UR_VALUE_PATHS)
        return parse_paths(parameter, address, text, folder, error);

    g_autofree char *bare = g_strstrip(g_strdelimit(g_utf8_make_valid(text, -1), "\"", ' '));
    switch (parameter->kind) {
    case UR_VALUE_INTEGER:
        return parse_integer(parameter, address, bare, error);
    case UR_VALUE_BOOLEAN:
        return parse_boolean(address, bare, error);
    case UR_VALUE_CHOICE:
        return parse_choice(parameter->choices, address, bare, error);
    case UR_VALUE_FLAGS:
        return parse_flags(parameter->choices, address, bare, error);
    default:
        return parse_reals(parameter, owner, bare, error);
    }
}
