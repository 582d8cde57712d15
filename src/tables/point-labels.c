#include "tables/point-labels.h"

#include "tables/point-words.h"

#define ROOM_WORDS "room size dimensions dims raum raumgroße raummaße salle sala"
#define SEAT_WORDS "seat seats mp mlp lp listening sitz sitzplatz horplatz messpunkt messposition"
#define PLACE_WORDS "pos position point pt spot sofa couch chair platz punkt"
#define RELATION_WORDS "facing faces near toward towards behind beside neben zum vor hinter"

static bool is_about_room(char *const *words)
{
    UrPointKind kind;
    size_t index;
    return !(ur_words_kind(words, &kind, &index) && strlen(words[index]) > 1) &&
           !ur_words_have(words, "left right centre center middle corner of seat mp pos mitte");
}

bool ur_names_room(const char *text)
{
    g_auto(GStrv) words = ur_split_words(text);
    size_t first = 0;
    if (words[0] && words[1] && ur_word_is_in(words[0], "living listening control"))
        first++;
    if (words[0] && words[1] && ur_word_is_in(words[0], "size dimensions") &&
        ur_words_have(words + 1, "room"))
        return true;
    return words[first] && ur_word_is_in(words[first], ROOM_WORDS) && is_about_room(words);
}

bool ur_begins_like_point(const char *text)
{
    g_auto(GStrv) words = ur_split_words(text);
    char *const first[] = {words[0], NULL};
    UrPointKind kind;
    return words[0] &&
           (ur_word_kind(words[0], &kind) || ur_word_is_in(words[0], SEAT_WORDS " " PLACE_WORDS) ||
            ur_words_channel(first, NULL) != UR_NO_CHANNEL);
}

/* Whether words[index] is a point that something else is said to face or stand near. */
static bool is_referred_to(char *const *words, size_t index)
{
    const bool is_one = words[index + 1] && ur_word_number(words[index + 1]) >= 0;
    for (size_t i = index > 3 ? index - 3 : 0; i < index; i++)
        if (ur_word_is_in(words[i], RELATION_WORDS) ||
            (is_one && ur_word_is_in(words[i], "from to at")))
            return true;
    return false;
}

void ur_title_kinds(const char *text, bool is_named[2])
{
    g_auto(GStrv) words = ur_split_words(text);
    is_named[UR_SPEAKER] = is_named[UR_MICROPHONE] = false;
    for (size_t i = 0; words[i]; i++) {
        UrPointKind kind = UR_MICROPHONE;
        if (strlen(words[i]) > 1 && !is_referred_to(words, i) &&
            (ur_word_kind(words[i], &kind) || g_str_equal(words[i], "seats")))
            is_named[kind] = true;
    }
}

static int index_of(char *const *words, const char *list)
{
    for (int i = 0; words[i]; i++)
        if (ur_word_is_in(words[i], list))
            return i;
    return -1;
}

static bool has_number_after(char *const *words, size_t index)
{
    return words[index + 1] && ur_word_number(words[index + 1]) >= 0;
}

/* The word that says the kind, or -1. */
static int find_kind_word(char *const *words, bool is_headed, UrPointKind *kind)
{
    size_t at;
    if (!ur_words_kind(words, kind, &at) || is_referred_to(words, at))
        return -1;
    /* A lone L or R is a side, and under a heading any lone letter is a name. */
    if (strlen(words[at]) == 1 && !has_number_after(words, at) &&
        (is_headed || strchr("lr", words[at][0])))
        return -1;
    return (int)at;
}

/* A cell that is only "mic" or "room" comes from a type column, which overrides the name. */
static void read_type_cell(char *const *cells, bool may_be_room, UrPointLabel *label, int *word_at)
{
    for (int at = 0; *cells; cells++) {
        g_auto(GStrv) words = ur_split_words(*cells);
        if (words[0] && !words[1] && strlen(words[0]) > 2) {
            if (ur_word_is_in(words[0], ROOM_WORDS) && may_be_room)
                label->form = UR_LABEL_ROOM;
            if (ur_word_kind(words[0], &label->kind)) {
                label->form = UR_LABEL_KIND;
                *word_at = at;
                return;
            }
        }
        at += (int)g_strv_length(words);
    }
}

/* A cell that is a channel's name and no more. "LS 2" is loudspeaker 2, and "R 2" a receiver. */
static UrChannelRole find_channel(char *const *cells)
{
    for (; *cells; cells++) {
        g_auto(GStrv) words = ur_split_words(*cells);
        bool is_all;
        const UrChannelRole channel = ur_words_channel(words, &is_all);
        const int kind_at = index_of(words, "l r ls");
        if (channel != UR_NO_CHANNEL && is_all &&
            !(kind_at >= 0 && has_number_after(words, kind_at)))
            return channel;
    }
    return UR_NO_CHANNEL;
}

/* The number after the word at `word_at`, or else the first. */
static int find_number(char *const *words, int word_at)
{
    if (word_at >= 0 && has_number_after(words, word_at))
        return ur_word_number(words[word_at + 1]);
    int first = -1;
    for (size_t i = 0; words[i]; i++) {
        UrPointKind kind;
        if (is_referred_to(words, i) && ur_word_kind(words[i], &kind) && has_number_after(words, i))
            i++;
        else if (ur_word_is_in(words[i], SEAT_WORDS " " PLACE_WORDS) && has_number_after(words, i))
            return ur_word_number(words[i + 1]);
        else if (first < 0)
            first = ur_word_number(words[i]);
    }
    return first;
}

UrPointLabel ur_point_label(char *const *cells, bool is_headed)
{
    g_autofree char *text = g_strjoinv(" ", (char **)cells);
    g_auto(GStrv) words = ur_split_words(text);
    UrPointLabel label = {UR_LABEL_PLAIN, .channel = find_channel(cells), .number = -1};
    int kind_at = find_kind_word(words, is_headed, &label.kind);
    if (kind_at >= 0 && label.channel != UR_NO_CHANNEL && ur_word_is_in(words[kind_at], "l r ls"))
        kind_at = -1;
    read_type_cell(cells, kind_at < 0 || !words[kind_at][1], &label, &kind_at);
    if (label.form == UR_LABEL_ROOM || ur_names_room(text + strspn(text, "0123456789.) ")))
        return (UrPointLabel){UR_LABEL_ROOM, .number = -1};

    if (kind_at >= 0) {
        label.form = UR_LABEL_KIND;
    } else if (ur_words_have(words, SEAT_WORDS " " PLACE_WORDS)) {
        label.form = ur_words_have(words, SEAT_WORDS) ? UR_LABEL_KIND : UR_LABEL_PLACE;
        label.kind = UR_MICROPHONE;
    } else if (label.channel != UR_NO_CHANNEL) {
        label.form = UR_LABEL_CHANNEL;
        label.kind = UR_SPEAKER;
    }
    label.number = find_number(words, kind_at);
    for (int i = 0; words[i]; i++) {
        UrPointKind ignored;
        label.is_named |=
            ur_word_number(words[i]) < 0 &&
            !(kind_at >= 0 && ur_word_kind(words[i], &ignored) && (i == kind_at || words[i + 1]));
    }
    return label;
}
