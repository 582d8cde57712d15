#include "tables/table-remarks.h"

#include <math.h>

#include "tables/lengths.h"
#include "tables/point-labels.h"
#include "tables/point-words.h"

static bool is_bare_fraction(const char *cell)
{
    double value, unit;
    return ur_table_number(cell, &value, &unit) && unit == 0 && value != floor(value);
}

bool ur_is_sentence(char *const *words)
{
    size_t others = 0;
    for (size_t i = 0; words[i]; i++) {
        const bool is_number = ur_table_is_number(words[i]);
        if (is_bare_fraction(words[i]) || (is_number && i > 0 && ur_table_is_number(words[i - 1])))
            return false;
        others += !is_number && strlen(words[i]) > 1 && !strpbrk(words[i], "0123456789");
    }
    return words[0] &&
           others >= (ur_begins_like_point(words[0]) || ur_names_room(words[0]) ? 5 : 3);
}

bool ur_explains_origin(const char *line)
{
    g_auto(GStrv) words = ur_split_words(line);
    return strpbrk(line, "=:") && words[0] && ur_word_is_in(words[0], "origin ursprung");
}

/* "room 7.3 n/a 2.7" is a faulty row, but "Room 12 in 2024" is a title. */
static bool seems_room_size(char *const *cells, const char *separator)
{
    if (!ur_names_room(cells[0]))
        return false;
    if (*separator != ' ' && !strchr(cells[0], ' '))
        return true;
    double value, unit;
    for (char *const *cell = cells; *cell; cell++)
        if (ur_table_number(*cell, &value, &unit) && value != floor(value))
            return true;
    return false;
}

bool ur_is_remark(char *const *cells, const char *separator, const UrTableHeader *header,
                  bool has_rows)
{
    const size_t numbers = ur_table_count_numbers(cells);
    if (*separator == ' ' && (numbers == 0 || ur_is_sentence(cells)))
        return true;
    if (header->count > 0) {
        size_t filled = 0;
        for (char *const *cell = cells; *cell; cell++)
            filled += **cell != '\0';
        return numbers == 0 &&
               (g_strv_length((char **)cells) < MIN(header->count, 3) || filled == 1);
    }
    if (numbers == 0 || numbers >= 3)
        return numbers == 0;
    /* Ahead of the first row, a line with a number or two is a title, unless it begins like a row.
     */
    return !has_rows &&
           !(numbers == 2 && (ur_begins_like_point(cells[0]) || seems_room_size(cells, separator)));
}
