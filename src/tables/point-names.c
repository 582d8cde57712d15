#include "tables/point-names.h"

#include "scene/channel-names.h"
#include "tables/point-words.h"

/* How well a name fits; a whole name scores one more for each of its words. */
enum { NO_FIT, HOLDS_LABEL, SAME_CHANNEL, WHOLE_NAME };

static bool same_word(const char *a, const char *b)
{
    return g_str_equal(a, b) || (ur_word_number(a) >= 0 && ur_word_number(a) == ur_word_number(b));
}

static bool holds(char *const *words, char *const *part)
{
    for (; *words && *part; words++) {
        size_t i = 0;
        while (part[i] && words[i] && same_word(words[i], part[i]))
            i++;
        if (!part[i])
            return true;
    }
    return false;
}

static size_t fit(char **name, char **text, UrPointKind kind)
{
    const UrChannelRole named = ur_words_channel(name, NULL), wanted = ur_words_channel(text, NULL);
    const bool has_channels = named != UR_NO_CHANNEL && wanted != UR_NO_CHANNEL;
    /* "Left" is within "rear left", but is another loudspeaker. */
    if (holds(text, name) && !(kind == UR_SPEAKER && has_channels && named != wanted))
        return WHOLE_NAME + g_strv_length(name);
    /* A channel in a file's name refers to the loudspeaker, not the microphone. */
    if (has_channels && named == wanted && (kind == UR_SPEAKER || !text[1]))
        return SAME_CHANNEL;
    return holds(name, text) ? HOLDS_LABEL : NO_FIT;
}

const UrTablePoint *ur_position_table_match(const UrPositionTable *table, UrPointKind kind,
                                            const char *text)
{
    g_auto(GStrv) words = ur_split_words(text);
    const UrTablePoint *found = NULL;
    size_t best = NO_FIT;
    for (guint i = 0; i < table->points[kind]->len; i++) {
        const UrTablePoint *point = &g_array_index(table->points[kind], UrTablePoint, i);
        g_auto(GStrv) name = ur_split_words(point->name ? point->name : "");
        const size_t score = fit(name, words, kind);
        if (score >= best)
            found = score > best ? point : NULL;
        best = MAX(best, score);
    }
    return found;
}
