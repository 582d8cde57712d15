/* Microphones' positions from their distances to loudspeakers, all too long by one unknown amount.
 * Three loudspeakers cannot settle that amount and three coordinates, nor can any number at one
 * height settle the microphones' heights. So each height is also taken as roughly known. */
#pragma once

#include <stddef.h>

#include "core/limits.h"
#include "core/vector.h"

enum { UR_LEAST_RANGES = 3 };

/* Lengths are in metres, and positions count from the room's centre. */
typedef struct {
    UrVector room;
    size_t speaker_count, microphone_count;
    UrVector speakers[UR_MAX_POINTS];
    double heights[UR_MAX_POINTS]; /* each microphone's likeliest z */
    /* By microphone, then loudspeaker; NaN for a lacking pair. Each microphone needs at least
     * UR_LEAST_RANGES. */
    const double *ranges;
} UrRanges;

typedef struct {
    UrVector positions[UR_MAX_POINTS]; /* within the room */
    double excess;                     /* by which all ranges are too long */
    double residual;                   /* the root mean square of what is left of them */
    /* How far away a microphone could be and fit about as well: within two standard deviations.
     * A mirror image in the loudspeakers' line or plane counts, unless it is outside the room. */
    double doubt_sideways, doubt_in_height;
} UrMultilateration;

UrMultilateration ur_multilaterate(const UrRanges *ranges);
