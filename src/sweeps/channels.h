/* What the channels of a sweep's recording are. */
#pragma once

#include <stdbool.h>

#include "core/signals.h"

/* Whether a sweep has passed through no room: its level changes smoothly, or not at all. */
bool ur_sweep_is_dry(const UrSignals *signals, size_t channel);

/* The first dry channel, if another holds the same sweep and is not dry; otherwise -1. */
int ur_find_loopback(const UrSignals *recording);

/* Whether there are several channels, and all are the same. */
bool ur_channels_are_equal(const UrSignals *signals);
