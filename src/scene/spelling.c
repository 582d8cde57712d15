#include "scene/spelling.h"

#include <glib.h>
#include <string.h>

char *ur_plain_word(const char *typed)
{
    static const char *const others[][2] = {
        {"center", "centre"}, {"loudspeaker", "speaker"}, {"mic", "microphone"}};
    char *word = g_strdelimit(g_strstrip(g_ascii_strdown(typed, -1)), " _", '-');
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++) {
        if (g_str_equal(word, others[i][0])) {
            g_free(word);
            return g_strdup(others[i][1]);
        }
    }
    return word;
}

bool ur_same_word(const char *typed, const char *known)
{
    g_autofree char *first = ur_plain_word(typed);
    g_autofree char *second = ur_plain_word(known);
    return g_str_equal(first, second);
}

size_t ur_edit_distance(const char *a, const char *b)
{
    enum { LONGEST = 63 };
    const size_t width = strnlen(b, LONGEST), height = strnlen(a, LONGEST);
    size_t row[LONGEST + 1] = {0};
    for (size_t j = 0; j <= width; j++)
        row[j] = j;
    for (size_t i = 1; i <= height; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= width; j++) {
            const size_t changed = diagonal + (a[i - 1] != b[j - 1]);
            diagonal = row[j];
            row[j] = MIN(changed, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[width];
}
