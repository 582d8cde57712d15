/* Which channels of a surround layout the loudspeakers and the filters' inputs are. */
#pragma once

#include "scene/parameter.h"

/* For the key, in the order of UrChannel. */
extern const UrChoice ur_channel_choices[];

/* The channel that a whole name stands for, such as "FL", "Ls" or "rear left"; or UR_CHANNEL_NONE.
 * `name` may be NULL. */
UrChannel ur_channel_from_name(const char *name);
/* Its key's, or else its name's; never UR_CHANNEL_AUTO. */
UrChannel ur_speaker_channel(const UrPoint *speaker);

/* One side of the filters. */
typedef struct {
    size_t count;
    bool is_named; /* each has a channel, and no two the same */
    UrChannel channels[UR_MAX_POINTS];
} UrChannelMap;

UrChannelMap ur_scene_output_channels(const UrScene *scene);
/* Inputs have channels only where they belong to loudspeakers. */
UrChannelMap ur_scene_input_channels(const UrScene *scene);
