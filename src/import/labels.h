/* What the label of a point, such as "fl" or "left", says about it. */
#pragma once

#include "scene/channel-names.h"

/* UR_NO_CHANNEL unless the whole label names one. */
UrChannelRole ur_label_channel(const char *label);

/* Channels come in a WAV file's order, and "2" before "10". */
int ur_compare_labels(const char *a, const char *b);
