/* What people call loudspeakers and microphones, in tables and in the names of files. */
#pragma once

#include "scene/scene.h"

/* Runs of letters, in lower case without accents, and runs of digits: "Empfänger 02b" gives
 * "empfanger", "02" and "b". `text` is UTF-8. Free with g_strfreev. */
char **ur_split_words(const char *text);

/* The value of a word that is all digits, or -1. */
int ur_word_number(const char *word);

/* Whether `word` is among `list`, which has a space between its words. */
bool ur_word_is_in(const char *word, const char *list);

/* Whether any of `words` is. */
bool ur_words_have(char *const *words, const char *list);

/* Whether `word`, such as "src" or "mics", names a kind of point. */
bool ur_word_kind(const char *word, UrPointKind *kind);
/* The same for the first word that names a kind. Single letters have the lowest priority, so "R
 * speaker" is a loudspeaker, not a receiver. */
bool ur_words_kind(char *const *words, UrPointKind *kind, size_t *index);
