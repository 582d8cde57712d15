/* How far above full scale a matrix of filters can drive its loudest output. */
#pragma once

#include "core/signals.h"

typedef struct {
    double tones_db; /* with a full-scale tone on every input, at the worst frequency and phases */
    double bound_db; /* with any signal at all */
} UrHeadroom;

/* `filters` has channel = output * inputs + input. Negative where they only attenuate. */
UrHeadroom ur_headroom(const UrSignals *filters, size_t inputs);
/* The memory that this takes for filters of that length. */
size_t ur_headroom_bytes(size_t length);
