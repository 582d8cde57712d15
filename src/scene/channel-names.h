/* The names of a surround layout's channels: FL, Ls, "rear right" or "Sub". */
#pragma once

#include <stdbool.h>

/* In the order of a WAV file's channels. Each right one follows its left one. */
typedef enum {
    UR_NO_CHANNEL = -1,
    UR_FRONT_LEFT,
    UR_FRONT_RIGHT,
    UR_FRONT_CENTRE,
    UR_LOW_FREQUENCY,
    UR_BACK_LEFT,
    UR_BACK_RIGHT,
    UR_BACK_CENTRE,
    UR_SIDE_LEFT,
    UR_SIDE_RIGHT,
    UR_TOP_FRONT_LEFT,
    UR_TOP_FRONT_RIGHT,
    UR_TOP_BACK_LEFT,
    UR_TOP_BACK_RIGHT,
} UrChannelRole;

/* The first channel that `words` name. `is_all`, which may be NULL, gets whether all the other
 * words are numbers. */
UrChannelRole ur_words_channel(char *const *words, bool *is_all);
/* The channel, if `name` says nothing else: not for "sub 2" or "L+R". */
UrChannelRole ur_whole_name_channel(const char *name);
