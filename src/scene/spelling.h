/* Matching the words that people type against the ones we know. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Lower case, with hyphens for spaces and underscores, and a few other spellings made ours. */
char *ur_plain_word(const char *typed);
bool ur_same_word(const char *typed, const char *known);

/* How many letters must be added, dropped or changed. */
size_t ur_edit_distance(const char *a, const char *b);
