#include "tables/unit-notes.h"

#include "tables/lengths.h"
#include "tables/point-words.h"

#define ALL_WORDS "all everything throughout alle alles toutes tous"
#define UNIT_WORDS "unit units einheit einheiten unite unites"
#define GENERAL_WORDS                                                                              \
    ALL_WORDS " " UNIT_WORDS " values coordinates coords positions dimensions measurements "       \
              "lengths distances numbers figures maße angaben werte koordinaten positionen"

#define FILLER_WORDS                                                                               \
    "note notes nb the these above below are is were given stated shown expressed measured taken " \
    "in en decimal table data x y z xyz and hinweis sind gemessen"

static bool is_bracketed(const char *lower, const char *word)
{
    g_autofree char *round = g_strdup_printf("(%s)", word);
    g_autofree char *square = g_strdup_printf("[%s]", word);
    return strstr(lower, round) || strstr(lower, square);
}

/* As in "Survey, feet" or "Tape: cm". */
static bool is_set_off(const char *lower, const char *word)
{
    const char *at = g_strrstr(lower, word);
    while (at && at > lower && at[-1] == ' ')
        at--;
    return at && (at == lower || strchr(",;:=/-(#\t", at[-1]));
}

/* "30 cm from the wall", "rubber feet" and "converted from feet" do not state the table's unit. */
static bool states_unit(const char *lower, char *const *words, size_t i, bool is_general)
{
    const char *word = words[i], *before = i > 0 ? words[i - 1] : "", *after = words[i + 1];
    if (is_bracketed(lower, word))
        return true;
    if (g_str_equal(word, "in"))
        return !after && ur_word_is_in(before, "in " UNIT_WORDS);
    /* "Ceiling in feet: 10" gives the unit of that one number only. */
    if (!is_general && after && ur_word_number(after) >= 0 && !words[i + 2] &&
        ur_word_number(after) < 100)
        return false;
    if (g_str_equal(before, "1") && i > 1 && ur_word_is_in(words[i - 2], UNIT_WORDS))
        return true;
    if (ur_word_is_in(before, "in en " UNIT_WORDS))
        return true;
    if (g_str_equal(word, "m") || ur_word_number(before) >= 0 ||
        ur_word_is_in(before, "from not no of the a one per nearest few rubber aus nicht"))
        return false;
    if (g_str_equal(before, "to"))
        return ur_words_have(words, "converted set");
    return is_general || ur_words_have(words, "tape laser measured scale") ||
           (!after && is_set_off(lower, word));
}

UrUnitNote ur_unit_note(const char *text)
{
    g_autofree char *lower = g_utf8_strdown(text, -1);
    g_auto(GStrv) words = ur_split_words(text);
    UrUnitNote note = {.is_general = ur_words_have(words, GENERAL_WORDS),
                       .says_all = ur_words_have(words, ALL_WORDS)};
    bool has_other_words = false;
    for (size_t i = 0; words[i]; i++) {
        const double unit = ur_length_unit(words[i]);
        UrPointKind kind;
        note.has_subject |= ur_word_is_in(words[i], "room raum") ||
                            (strlen(words[i]) > 2 && ur_word_kind(words[i], &kind));
        if (unit > 0 && states_unit(lower, words, i, note.is_general)) {
            note.is_unclear |= note.unit > 0 && note.unit != unit;
            note.unit = unit;
            note.is_plain |= note.says_all || !has_other_words;
        }
        has_other_words |= ur_word_number(words[i]) < 0 &&
                           !ur_word_is_in(words[i], GENERAL_WORDS " " FILLER_WORDS);
    }
    if (note.unit == 0 && note.is_general && ur_words_have(words, "imperial")) {
        note.unit = UR_FOOT_M;
        note.is_unclear = true;
    }
    const bool names_height = ur_words_have(words, "z height heights hohe hohen");
    const bool names_plan = ur_words_have(words, "x y xyz length width lange breite");
    note.is_unclear |= names_height && !names_plan && !note.is_general && note.unit != 1;
    note.has_subject &= !note.says_all;
    return note;
}

double ur_unit_alone(const char *text)
{
    g_auto(GStrv) words = ur_split_words(text);
    const size_t first = words[0] && words[1] && ur_word_is_in(words[0], "in " UNIT_WORDS);
    return words[first] && !words[first + 1] ? ur_length_unit(words[first]) : 0;
}
