#include "tables/table-cells.h"

#include "core/number.h"
#include "tables/point-words.h"

enum { SAMPLED_LINES = 200, COORDINATES = 3 };

double ur_length_unit(const char *word)
{
    static const struct {
        const char *words;
        double metres;
    } units[] = {
        {"m metre metres meter meters metern", 1},
        {"cm centimetres centimeters zentimeter zentimetern", 0.01},
        {"mm millimetres millimeters millimeter millimetern", 0.001},
        {"ft feet", 0.3048},
        {"in inch inches", 0.0254},
    };
    g_autofree char *lower = g_ascii_strdown(word, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(units) && !strchr(lower, ' '); i++)
        if (ur_word_is_in(lower, units[i].words))
            return units[i].metres;
    return 0;
}

bool ur_table_number(const char *cell, double *value, double *unit)
{
    size_t end = strlen(cell);
    while (end > 0 && g_ascii_isalpha(cell[end - 1]))
        end--;
    *unit = ur_length_unit(cell + end);
    if (cell[end] && *unit == 0)
        return false;
    g_autofree char *number = g_strndup(cell, end);
    return ur_number_parse(g_strchomp(number), value);
}

/* "#1" numbers a point, "#N/A" is a spreadsheet's error, and "a#b" may be a file's name. */
static bool starts_comment(const char *line, const char *at)
{
    const bool is_first = at <= line + strspn(line, " \t");
    if (!is_first && !strchr(" \t;,", at[-1]))
        return false;
    const bool is_value =
        *at == '#' && (g_ascii_isdigit(at[1]) ||
                       (g_ascii_isupper(at[1]) && (g_ascii_isupper(at[2]) || at[2] == '/')));
    return (*at == '#' && (is_first || !is_value)) || g_str_has_prefix(at, "//") ||
           (*at == '%' && is_first);
}

/* How many characters at `at` separate two cells. */
static size_t separator_length(const char *at, const char *separator)
{
    if (*separator != ' ')
        return g_str_has_prefix(at, separator) ? strlen(separator) : 0;
    return strchr(" \t()[]=", *at) || (strchr(",:;", *at) && strchr(" \t", at[1])) ? 1 : 0;
}

/* Between blanks, the unit in "x (cm)" or "4.2 m" would pass for a cell of its own. */
static bool is_unit_of_last(const GPtrArray *cells, const char *cell)
{
    if (cells->len == 0 || ur_length_unit(cell) == 0)
        return false;
    const char *last = cells->pdata[cells->len - 1];
    double value;
    return (strlen(last) == 1 && strchr("xyzXYZ", *last)) ||
           (cells->len > 1 && ur_number_parse(last, &value));
}

static void end_cell(GPtrArray *cells, GString *cell, bool between_blanks)
{
    const char *text = g_strstrip(cell->str);
    if (between_blanks && is_unit_of_last(cells, text)) {
        g_autofree char *last = g_ptr_array_steal_index(cells, cells->len - 1);
        g_ptr_array_add(cells, g_strconcat(last, " ", text, NULL));
    } else if (*text || !between_blanks) {
        g_ptr_array_add(cells, g_strdup(text));
    }
    g_string_truncate(cell, 0);
}

char **ur_table_cells(const char *line, const char *separator)
{
    GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) cell = g_string_new(NULL);
    bool quoted = false, blank = true;
    for (const char *at = line; *at && (quoted || !starts_comment(line, at)); at++) {
        const size_t skipped = quoted ? 0 : separator_length(at, separator);
        if (skipped > 0) {
            end_cell(cells, cell, *separator == ' ');
            at += skipped - 1;
            blank = true;
        } else if (quoted && at[0] == '"' && at[1] == '"') {
            g_string_append_c(cell, *at++);
        } else if (*at == '"' && (quoted || blank)) {
            quoted = !quoted;
        } else {
            g_string_append_c(cell, *at);
            blank &= *at == ' ';
        }
    }
    end_cell(cells, cell, *separator == ' ');

    while (cells->len > 0 && !*(char *)cells->pdata[cells->len - 1])
        g_ptr_array_set_size(cells, (int)cells->len - 1);
    g_ptr_array_add(cells, NULL);
    return (char **)g_ptr_array_free(cells, FALSE);
}

#define FACTOR "(\\d+(?:[.,]\\d+)?) *([a-wyz]*) *"

char **ur_table_factors(const char *line)
{
    g_autoptr(GRegex) regex =
        g_regex_new("^[^#/%]*?(?<![\\d.-])" FACTOR "[x×] *" FACTOR "[x×] *" FACTOR "\\W*(?:#.*)?$",
                    G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, line, 0, &match))
        return NULL;
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    g_auto(GStrv) factors = g_new0(char *, COORDINATES + 1);
    const char *last_unit = parts[2 * COORDINATES];
    for (size_t axis = 0; axis < COORDINATES; axis++) {
        const char *unit = *parts[2 * axis + 2] ? parts[2 * axis + 2] : last_unit;
        if (*unit && ur_length_unit(unit) == 0)
            return NULL;
        factors[axis] = g_strconcat(parts[2 * axis + 1], unit, NULL);
    }
    return g_steal_pointer(&factors);
}

static size_t count_numbers(const char *line, const char *separator)
{
    g_auto(GStrv) cells = ur_table_cells(line, separator);
    size_t count = 0;
    double value, unit;
    for (char **cell = cells; *cell && count < COORDINATES; cell++)
        count += ur_table_number(*cell, &value, &unit);
    return count;
}

const char *ur_table_separator(char *const *lines)
{
    /* Earlier ones win a tie. ", " comes before "," so that decimal commas survive. */
    static const char *const separators[] = {";", "|", "\t", ", ", ",", " "};
    size_t scores[G_N_ELEMENTS(separators)] = {0}, best = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(separators); i++) {
        for (size_t line = 0; line < SAMPLED_LINES && lines[line]; line++) {
            /* A title's year or a remark's number must not outvote the rows. */
            const size_t count = count_numbers(lines[line], separators[i]);
            const bool is_cut = *separators[i] != ' ' && strstr(lines[line], separators[i]);
            scores[i] += count == COORDINATES ? 4 : count > 0 && is_cut;
        }
        if (scores[i] > scores[best])
            best = i;
    }
    return separators[best];
}
