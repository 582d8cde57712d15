#include "scene/number-list.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/number.h"

static bool strip_suffix(char *text, const char *suffix)
{
    if (!g_str_has_suffix(text, suffix))
        return false;
    char *start = text + strlen(text) - strlen(suffix);
    if (start == text || g_ascii_isalpha(start[-1]))
        return false;
    *start = '\0';
    return true;
}

/* Removes a unit from the end, and returns the power of ten that converts from it. */
static int strip_unit(char *text, const char *unit)
{
    static const struct {
        const char *unit, *typed;
        int exponent;
    } multiples[] = {{"s", "ms", -3}, {"m", "cm", -2}, {"m", "mm", -3}, {"Hz", "kHz", 3}};
    if (!unit)
        return 0;
    for (size_t i = 0; i < G_N_ELEMENTS(multiples); i++)
        if (g_str_equal(unit, multiples[i].unit) && strip_suffix(text, multiples[i].typed))
            return multiples[i].exponent;
    strip_suffix(text, unit);
    return 0;
}

static GStrv split(const char *text, const char *separators)
{
    g_auto(GStrv) parts = g_strsplit_set(text, separators, -1);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    for (char **part = parts; *part; part++)
        if (**part)
            g_strv_builder_add(words, *part);
    return g_strv_builder_end(words);
}

/* A comma before a space always parts numbers. One between digits does so only where it cannot be
 * a decimal comma: beside decimal points, or in a single word that must hold several numbers. */
static GStrv split_numbers(const char *text, size_t expected)
{
    g_autoptr(GString) spaced = g_string_new(text);
    g_strdelimit(spaced->str, "\t;()[]", ' ');
    g_string_append_c(spaced, ' ');
    static const char *const separators[] = {", ", "×", " x "};
    for (size_t i = 0; i < G_N_ELEMENTS(separators); i++)
        g_string_replace(spaced, separators[i], " ", 0);

    g_auto(GStrv) words = split(spaced->str, " ");
    g_auto(GStrv) pieces = split(spaced->str, " ,");
    const size_t word_count = g_strv_length(words), piece_count = g_strv_length(pieces);
    const bool fits = expected ? piece_count == expected : piece_count > 2;
    const bool commas_part = word_count == 1 && fits;
    const bool has_points = strchr(text, '.') && (fits || expected == 0);
    return commas_part || has_points ? g_steal_pointer(&pieces) : g_steal_pointer(&words);
}

bool ur_number_list_parse(const char *text, const char *unit, size_t expected, UrNumbers *numbers,
                          GError **error)
{
    g_autofree char *bare = g_strstrip(g_strdup(text));
    const int exponent = strip_unit(bare, unit);
    g_auto(GStrv) words = split_numbers(bare, expected);
    numbers->count = g_strv_length(words);
    if (numbers->count > UR_MAX_NUMBERS)
        return ur_fail(error, UR_ERROR_LIMIT, _("a list may hold at most %d numbers"),
                       UR_MAX_NUMBERS);
    for (size_t n = 0; n < numbers->count; n++) {
        double value = 0;
        if (!ur_number_parse(words[n], &value))
            return ur_fail(error, UR_ERROR_INVALID,
                           _("“%s” is not a number; write numbers like 0.5 or 5e-3, with spaces "
                             "between them"),
                           words[n]);
        numbers->values[n] = exponent < 0 ? value / pow(10, -exponent) : value * pow(10, exponent);
    }
    return true;
}
