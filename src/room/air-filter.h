/* Air absorption. It depends on distance alone, so it is a filter that changes with time. */
#pragma once

#include "room/image-sum.h"

/* ur_band_sum, with every pulse weakened by the air that it has passed through, if the room's
 * air absorbs. */
void ur_room_sum(const UrPair *pair, UrSpan span, float *samples);
