/* How far above full scale a matrix of filters can drive its loudest output. */
#pragma once

#include "core/signals.h"

typedef struct {
    double tones_db; /* with a full-scale tone on every input, at the worst frequency and phases */
    double bound_db; /* with any signal at all: the ℓ1 norm of the taps */
} UrHeadroom;

/* Negative where the filters only attenuate. */
UrHeadroom ur_headroom(const UrSignals *filters);
/* The memory that this takes for filters of that length. */
size_t ur_headroom_bytes(size_t length);
