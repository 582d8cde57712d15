/* The phase of a direct sound that its magnitude does not explain. Above its crossover a
 * loudspeaker has next to none, so what is found there was added by the measurement. */
#pragma once

#include <stddef.h>

#include "core/signals.h"

/* In cycles and unwrapped, at `*count` frequencies `*step_hz` apart, from 0 to `top_hz`. Any
 * delay is left in. `arrival` is the sample of the direct sound's peak. */
double *ur_excess_phase(const UrSignals *response, gint64 arrival, double top_hz, size_t *count,
                        double *step_hz);
