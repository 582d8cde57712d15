#include "tables/table-header.h"

#include "tables/lengths.h"
#include "tables/point-words.h"

#define NUMBER_WORDS "id no nr num number nummer index idx n"
#define NOTE_WORDS                                                                                 \
    "note notes comment comments remark remarks description facing aim notiz notizen bemerkung "   \
    "bemerkungen anmerkung kommentar beschreibung"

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
        if (ur_length_unit(*words) > 0 && (axis >= 0 || !ur_word_is_in(*words, "m in")))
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

static void read_heading(UrTableHeader *header, const char *cell, int column)
{
    g_auto(GStrv) words = ur_split_words(cell);
    UrPointKind kind;
    if (!words[0] || read_coordinate(header, words, column))
        return;
    if (ur_words_have(words, "file filename path wav datei dateiname fichier"))
        header->file = column;
    else if (ur_words_have(words, "channel chan ch kanal canal"))
        header->channel = column;
    else if (ur_words_have(words, "polarity sign polaritat polarite"))
        header->polarity = column;
    else if (ur_words_have(words, "unit units einheit"))
        header->unit = column;
    else if (ur_word_kind(words[0], &kind) && (!words[1] || ur_word_is_in(words[1], NUMBER_WORDS)))
        header->number[kind] = column;
    else if (column < MAX_LABEL_COLUMNS && ur_words_have(words, NOTE_WORDS))
        header->notes |= G_GUINT64_CONSTANT(1) << column;
    else if (ur_word_is_in(words[0], "seat seats mp") && !words[1])
        header->number[UR_MICROPHONE] = column;
    else if (column == 0 && ur_word_is_in(words[0], "pos position") && !words[1])
        header->labels |= 1;
    else if (column < MAX_LABEL_COLUMNS &&
             ur_words_have(words, NUMBER_WORDS " name label type kind role point typ art punkt "
                                               "bezeichnung nom category"))
        header->labels |= G_GUINT64_CONSTANT(1) << column;
}

static bool keep_if_whole(UrCoordinateColumns *coordinates)
{
    int *columns = coordinates->columns;
    if (MIN(columns[0], MIN(columns[1], columns[2])) == UR_NO_COLUMN)
        columns[0] = columns[1] = columns[2] = UR_NO_COLUMN;
    return columns[0] != UR_NO_COLUMN;
}

static UrTableHeader empty_header(void)
{
    const int none = UR_NO_COLUMN;
    const UrCoordinateColumns absent = {{none, none, none}};
    return (UrTableHeader){0, absent, {absent, absent}, {none, none}, none, none, none, none};
}

/* Reads "height (cm)" as "z (cm)". */
static void read_height(UrTableHeader *header, const char *cell, int column)
{
    g_auto(GStrv) words = ur_split_words(cell);
    if (words[0] && ur_word_is_in(words[0], "height h hohe hauteur")) {
        g_free(words[0]);
        words[0] = g_strdup("z");
        read_coordinate(header, words, column);
    }
}

int ur_heading_axis(const char *cell)
{
    UrTableHeader header = empty_header();
    read_heading(&header, cell, 0);
    read_height(&header, cell, 0);
    for (int axis = 0; axis < 3; axis++)
        if (header.plain.columns[axis] == 0)
            return axis;
    return -1;
}

bool ur_heading_is_label(const char *cell)
{
    UrTableHeader header = empty_header();
    read_heading(&header, cell, 0);
    return header.labels || header.channel == 0 || header.number[UR_SPEAKER] == 0 ||
           header.number[UR_MICROPHONE] == 0;
}

UrTableHeader ur_table_header(char *const *cells)
{
    const int none = UR_NO_COLUMN;
    UrTableHeader header = empty_header();
    int count = 0;
    for (; cells[count]; count++)
        read_heading(&header, cells[count], count);
    for (int i = 0; i < count; i++)
        read_height(&header, cells[i], i);

    bool is_header = header.file != none && (header.number[0] != none || header.number[1] != none);
    is_header |= keep_if_whole(&header.plain);
    is_header |= keep_if_whole(&header.of_kind[UR_SPEAKER]);
    is_header |= keep_if_whole(&header.of_kind[UR_MICROPHONE]);
    header.count = is_header ? count : 0;
    return header;
}
