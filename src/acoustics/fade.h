/* Finds where another program began to fade a response out. */
#pragma once

#include <stddef.h>

/* A room's decay only ever flattens, into slower slopes and at last into noise. So where it grows
 * steeper, it was faded. This gives the length without that part. `samples` start at the arrival.
 */
size_t ur_length_before_fade(const float *samples, size_t length);
