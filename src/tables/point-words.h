/* What people call loudspeakers and microphones, in tables and in the names of files. */
#pragma once

#include "scene/scene.h"
#include "system/words.h"

/* Whether `word`, such as "src" or "mics", names a kind of point. */
bool ur_word_kind(const char *word, UrPointKind *kind);
/* The same for the first word that names a kind. Single letters have the lowest priority, so "R
 * speaker" is a loudspeaker, not a receiver. */
bool ur_words_kind(char *const *words, UrPointKind *kind, size_t *index);
