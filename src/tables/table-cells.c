#include "tables/table-cells.h"

#include "core/number.h"
#include "tables/lengths.h"

enum { SAMPLED_LINES = 200, COORDINATES = 3 };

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

static bool is_axis(const char *cell)
{
    return strlen(cell) == 1 && strchr("xyzXYZ", *cell);
}

/* In a space-separated row, the unit in "x (cm)" or "4.2 m" belongs to the cell before it. */
static bool is_unit_of_last(const GPtrArray *cells, const char *cell, const char *rest)
{
    if (cells->len == 0 || ur_length_unit(cell) == 0)
        return false;
    const char *last = cells->pdata[cells->len - 1];
    double value, unit = 0;
    /* "1.2 in the corner" is no length in inches, unless the cell before has a unit too. */
    if (cells->len > 1 && g_ascii_strcasecmp(cell, "in") == 0 && *rest == ' ' &&
        g_ascii_isalpha(rest[1]) && !strchr("yzYZ", rest[1]) &&
        !(ur_table_number(cells->pdata[cells->len - 2], &value, &unit) && unit > 0))
        return false;
    return is_axis(last) || (cells->len > 1 && ur_number_parse(last, &value));
}

static void end_cell(GPtrArray *cells, GString *cell, bool between_blanks, const char *rest)
{
    const char *text = g_strstrip(cell->str);
    /* In "mic 1 (ft)" the unit is the row's, not that of the 1. */
    const bool is_label_unit =
        between_blanks && *rest && strchr(")]", *rest) && ur_length_unit(text) > 0 &&
        cells->len > 0 && !is_axis(cells->pdata[cells->len - 1]) &&
        !(cells->len > 1 && ur_table_is_number(cells->pdata[cells->len - 2]));
    if (is_label_unit) {
        g_ptr_array_add(cells, g_strdup_printf("(%s)", text));
    } else if (between_blanks && is_unit_of_last(cells, text, rest)) {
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
    /* A table drawn with bars has one ahead of its first cell too. */
    const char *start = line + (*separator == '|' && *line == '|');
    for (const char *at = start; *at && (quoted || !starts_comment(line, at)); at++) {
        const size_t skipped = quoted ? 0 : separator_length(at, separator);
        const size_t span = *separator == ' ' && blank && !quoted && (*at & 0xc0) != 0x80
                                ? ur_feet_and_inches_span(at)
                                : 0;
        if (span > 0) {
            g_string_append_len(cell, at, (gssize)span);
            at += span - 1;
            blank = false;
        } else if (skipped > 0) {
            end_cell(cells, cell, *separator == ' ', at);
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
    end_cell(cells, cell, *separator == ' ', "");

    while (cells->len > 0 && !*(char *)cells->pdata[cells->len - 1])
        g_ptr_array_set_size(cells, (int)cells->len - 1);
    g_ptr_array_add(cells, NULL);
    return (char **)g_ptr_array_free(cells, FALSE);
}

const char *ur_table_cell(char *const *cells, int column)
{
    return column >= 0 && (guint)column < g_strv_length((char **)cells) ? cells[column] : "";
}

const char *ur_table_comment(const char *line)
{
    const char *at = line;
    while (*at && !starts_comment(line, at))
        at++;
    return at;
}

static size_t count_numbers(const char *line, const char *separator)
{
    g_auto(GStrv) cells = ur_table_cells(line, separator);
    /* Many sentences hold three numbers, so between spaces they must be consecutive. */
    size_t count = 0;
    for (char **cell = cells; *cell && count < COORDINATES; cell++)
        count = ur_table_is_number(*cell) ? count + 1 : *separator == ' ' ? 0 : count;
    return count;
}

const char *ur_table_separator(char *const *lines)
{
    /* Earlier ones win a tie. ", " comes before "," so that decimal commas survive. */
    static const char *const separators[] = {";", "|", "\t", ", ", ",", " "};
    size_t scores[G_N_ELEMENTS(separators)] = {0}, best = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(separators); i++) {
        for (size_t line = 0; line < SAMPLED_LINES && lines[line]; line++) {
            /* Full rows weigh more, so that stray numbers in titles and remarks do not decide. */
            const size_t count = count_numbers(lines[line], separators[i]);
            const bool is_cut = *separators[i] != ' ' && strstr(lines[line], separators[i]);
            scores[i] += count == COORDINATES ? 4 : count > 0 && is_cut;
        }
        if (scores[i] > scores[best])
            best = i;
    }
    return separators[best];
}

char *ur_table_join(char *const *cells, size_t count)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < count && cells[i]; i++)
        if (*cells[i])
            g_string_append_printf(text, text->len > 0 ? " %s" : "%s", cells[i]);
    return g_string_free(text, FALSE);
}
