#include "tables/written-rows.h"

#include "tables/lengths.h"
#include "tables/point-labels.h"
#include "tables/point-words.h"
#include "tables/table-cells.h"

/* A number and what may follow it: feet and inches, a mark, or a word. */
#define LENGTH                                                                                                 \
    "\\d+ ?(?:['′’‘´]|ft\\.?|feet)[ -]*[\\d.]+(?:[ -]\\d+/\\d+)? ?(?:[\"″”“]|''|inches|inch|in)|" \
    "\\d+(?:[.,]\\d+)? *(?:['′’‘´\"″”“]+|[a-wyz]*)"
#define FACTOR "(" LENGTH ") *"

enum { AXES = 3 };

static char **empty_row(void)
{
    return g_new0(char *, UR_WRITTEN_CELLS + 1);
}

char **ur_row_of_factors(const char *line)
{
    if (!ur_names_room(line + strspn(line, "0123456789.,;| \t")))
        return NULL;
    g_autoptr(GRegex) regex =
        g_regex_new("^[^#/%]*?(?<![\\d.-])" FACTOR "[x×*] *" FACTOR "[x×*] *" FACTOR
                    "\\W*?(?:[(\\[](\\w+)[)\\]]\\W*?)?(?:#.*)?$",
                    G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, line, 0, &match))
        return NULL;
    g_auto(GStrv) row = empty_row();
    row[UR_WRITTEN_LABEL] = g_strdup("room");
    for (int axis = 0; axis < AXES; axis++) {
        row[UR_WRITTEN_X + axis] = g_strstrip(g_match_info_fetch(match, axis + 1));
        if (!ur_table_is_number(row[UR_WRITTEN_X + axis]))
            return NULL;
    }
    /* A unit in brackets may stand ahead of the factors, or after them. */
    int start;
    g_match_info_fetch_pos(match, 1, &start, NULL);
    g_autofree char *label = g_strndup(line, start);
    g_autofree char *after = g_match_info_fetch(match, AXES + 1);
    g_auto(GStrv) words = ur_split_words(after && *after ? after : label);
    const guint count = g_strv_length(words);
    row[UR_WRITTEN_NOTES] =
        g_strdup(count > 0 && ur_length_unit(words[count - 1]) > 0 ? words[count - 1] : "");
    return g_steal_pointer(&row);
}

static char *trimmed(const char *text, size_t length)
{
    static const char marks[] = " \t,;:|()[]{}";
    while (length > 0 && strchr(" \t,;:|([{", text[length - 1]))
        length--;
    const size_t start = MIN(strspn(text, marks), length);
    return g_strndup(text + start, length - start);
}

/* Bytes of the length that begins `text`: as many of its first words as still make one. */
static size_t length_span(const char *text)
{
    size_t best = 0;
    for (size_t end = 1; end <= strlen(text) && end < 32; end++) {
        if (text[end] && !strchr(" \t,;|)]}", text[end]))
            continue;
        g_autofree char *start = g_strndup(text, end);
        /* "1.2 in the corner" is not in inches. */
        const bool is_prose =
            g_str_has_suffix(start, " in") && text[end] == ' ' && g_ascii_isalpha(text[end + 1]);
        if (!is_prose && !strchr(" ,", start[end - 1]) && ur_table_is_number(start))
            best = end;
    }
    return best;
}

/* The room's length and width count in the order that they are written. */
static int axis_of_key(const char *key, char *const *row, bool is_room)
{
    const char letter = g_ascii_tolower(*key);
    if (letter >= 'x')
        return letter - 'x';
    return letter == 'h' ? 2 : !is_room ? -1 : row[UR_WRITTEN_X] != NULL;
}

char **ur_row_of_keys(const char *line)
{
    if (!strpbrk(line, "=:"))
        return NULL;
    g_autofree char *text = g_strndup(line, ur_table_comment(line) - line);
    g_autoptr(GRegex) regex = g_regex_new(
        "\\b([xyzlwh]|length|width|depth|height) *(?:[(\\[](\\w+)[)\\]] *)?[=:]\\s*(?=[-−–+.]*\\d)",
        G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, text, 0, &match))
        return NULL;
    int first;
    g_match_info_fetch_pos(match, 0, &first, NULL);
    char **row = empty_row();
    g_autoptr(GString) notes = g_string_new(NULL);
    size_t found = 0;
    row[UR_WRITTEN_LABEL] = trimmed(text, first);
    const bool is_room = ur_names_room(row[UR_WRITTEN_LABEL]);
    while (g_match_info_matches(match)) {
        g_autofree char *key = g_match_info_fetch(match, 1);
        g_autofree char *unit = g_match_info_fetch(match, 2);
        int start, end = (int)strlen(text);
        g_match_info_fetch_pos(match, 0, NULL, &start);
        if (g_match_info_next(match, NULL))
            g_match_info_fetch_pos(match, 0, &end, NULL);
        g_autofree char *value = g_strndup(text + start, end - start);
        const int axis = axis_of_key(key, row, is_room);
        if (axis < 0)
            continue;
        const size_t span = length_span(value) > 0 ? length_span(value) : strlen(value);
        g_autofree char *number = g_strndup(value, span);
        g_autofree char *earlier = row[UR_WRITTEN_X + axis];
        /* An axis that comes twice is kept as no number, so that the row is refused. */
        row[UR_WRITTEN_X + axis] = earlier
                                       ? g_strdup_printf("%s=%s … %s=%s", key, earlier, key, number)
                                       : g_strconcat(number, unit, NULL);
        g_string_append(notes, value + span);
        found++;
    }
    for (int axis = 0; axis < AXES; axis++)
        if (!row[UR_WRITTEN_X + axis])
            row[UR_WRITTEN_X + axis] = g_strdup("");
    row[UR_WRITTEN_NOTES] = trimmed(notes->str, notes->len);

    if (found < AXES && !(found > 1 && ur_begins_like_point(text)))
        g_clear_pointer(&row, g_strfreev);
    return row;
}
