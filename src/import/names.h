/* Reading loudspeakers and microphones out of the names of a set of files. */
#pragma once

#include "scene/scene.h"

typedef struct {
    size_t count;
    /* By UrPointKind, then by file: a number without leading zeros, or a word such as "left".
     * Both are NULL for a file whose name fits no pattern. Files with equal labels are shots. */
    char **labels[2];
    /* If true, each channel is one point of `channel_kind`, and that kind's labels are unused. */
    bool splits_channels;
    UrPointKind channel_kind;
    bool is_guess; /* nothing in the names says which kind is which */
} UrNaming;

/* `names` are UTF-8 paths from the folder that holds them all; `channels` has one for each. */
UrNaming *ur_match_names(const char *const *names, const size_t *channels, size_t count);
void ur_naming_free(UrNaming *naming);

/* Whether a name such as "anechoic-030deg.wav" is that of the source's pulse alone. */
bool ur_is_pulse_name(const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrNaming, ur_naming_free)
