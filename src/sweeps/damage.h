/* Faults that show in the samples of a sweep's recording. */
#pragma once

#include "core/signals.h"

/* How many samples lie on a flat top or bottom, at any level. */
size_t ur_count_clipped(const float *samples, size_t length);

/* The first sample from `from` to `to` at which the waveform jumps, as it does where samples were
 * lost or repeated; or 0. A loud knock counts too. */
size_t ur_find_jump(const float *samples, size_t from, size_t to);

/* How many samples from `jump` on are a copy of those just before; 0 if none are. */
size_t ur_count_repeated(const float *samples, size_t length, size_t jump, size_t *first);

/* The sample at which something loud, such as a timing chirp, interrupts the decay of a sweep that
 * sounded from `begin` to `end`; or `length`. */
size_t ur_find_interruption(const float *samples, size_t length, size_t begin, size_t end,
                            int rate);
