#include "tables/table-header.h"

#include "tables/point-words.h"
#include "tables/table-cells.h"

#define NUMBER_WORDS "id no nr num number nummer index idx n"

enum { MAX_LABEL_COLUMNS = 64 };

static int axis_of(char letter)
{
    return letter >= 'x' && letter <= 'z' ? letter - 'x' : -1;
}

/* The axis in "x", "micx" or "xs", or -1. Sets `kind` for the latter two. */
static int axis_in_word(const char *word, UrPointKind *kind, bool *has_kind)
{
    const size_t length = strlen(word);
    if (length == 1)
        return axis_of(word[0]);
    g_autofree char *front = g_strndup(word, length - 1);
    const int last = axis_of(word[length - 1]), first = axis_of(word[0]);
    if (last >= 0 && g_str_equal(front, "pos"))
        return last;
    const int axis = last >= 0 && ur_word_kind(front, kind)       ? last
                     : first >= 0 && ur_word_kind(word + 1, kind) ? first
                                                                  : -1;
    *has_kind |= axis >= 0;
    return axis;
}

/* In "m x" the m is a microphone, and in "x m" a metre. */
static bool read_coordinate(UrTableHeader *header, char *const *words, int column)
{
    int axis = -1;
    double unit = 0;
    UrPointKind kind = UR_SPEAKER;
    bool has_kind = false;
    for (; *words; words++) {
        if (axis >= 0 && ur_length_unit(*words) > 0)
            unit = ur_length_unit(*words);
        else if (axis >= 0 || (axis = axis_in_word(*words, &kind, &has_kind)) < 0)
            has_kind |= ur_word_kind(*words, &kind);
    }
    if (axis < 0)
        return false;
    UrCoordinateColumns *target = has_kind ? &header->of_kind[kind] : &header->plain;
    if (target->columns[axis] == UR_NO_COLUMN) {
        target->columns[axis] = column;
        target->units[axis] = unit;
    }
    return true;
}

static bool has_word(char *const *words, const char *list)
{
    for (; *words; words++)
        if (ur_word_is_in(*words, list))
            return true;
    return false;
}

static void read_heading(UrTableHeader *header, const char *cell, int column)
{
    g_auto(GStrv) words = ur_split_words(cell);
    UrPointKind kind;
    if (!words[0] || read_coordinate(header, words, column))
        return;
    if (has_word(words, "file filename path wav datei dateiname fichier"))
        header->file = column;
    else if (has_word(words, "channel chan ch kanal canal"))
        header->channel = column;
    else if (has_word(words, "polarity sign polaritat polarite"))
        header->polarity = column;
    else if (has_word(words, "unit units einheit"))
        header->unit = column;
    else if (ur_word_kind(words[0], &kind) && (!words[1] || ur_word_is_in(words[1], NUMBER_WORDS)))
        header->number[kind] = column;
    else if (column < MAX_LABEL_COLUMNS &&
             has_word(words, NUMBER_WORDS " name label type kind role point typ art punkt "
                                          "bezeichnung nom"))
        header->labels |= G_GUINT64_CONSTANT(1) << column;
}

static bool keep_if_whole(UrCoordinateColumns *coordinates)
{
    int *columns = coordinates->columns;
    if (MIN(columns[0], MIN(columns[1], columns[2])) == UR_NO_COLUMN)
        columns[0] = columns[1] = columns[2] = UR_NO_COLUMN;
    return columns[0] != UR_NO_COLUMN;
}

UrTableHeader ur_table_header(char *const *cells)
{
    const int none = UR_NO_COLUMN;
    const UrCoordinateColumns absent = {{none, none, none}};
    UrTableHeader header = {0, absent, {absent, absent}, {none, none}, none, none, none, none};
    int count = 0;
    for (; cells[count]; count++)
        read_heading(&header, cells[count], count);

    bool is_header = header.file != none && (header.number[0] != none || header.number[1] != none);
    is_header |= keep_if_whole(&header.plain);
    is_header |= keep_if_whole(&header.of_kind[UR_SPEAKER]);
    is_header |= keep_if_whole(&header.of_kind[UR_MICROPHONE]);
    header.count = is_header ? count : 0;
    return header;
}
