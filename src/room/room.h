/* A rectangular room, with positions counted from its centre. */
#pragma once

#include <stdbool.h>

#include "core/bands.h"
#include "core/vector.h"
#include "room/air.h"

enum { UR_WALL_COUNT = 6 }; /* x- x+ y- y+ z- z+ */

typedef struct {
    UrVector size;
    double absorption[UR_WALL_COUNT][UR_BAND_COUNT]; /* of energy, 0 to 1 */
    double speed;                                    /* of sound, m/s */
    bool air_absorbs;
    UrAir air;
} UrRoom;

static inline double ur_wall_position(UrVector size, UrVector centre, int wall)
{
    return centre.axis[wall / 2] + size.axis[wall / 2] * (wall % 2 ? 0.5 : -0.5);
}

static inline double ur_wall_area(UrVector size, int wall)
{
    return size.x * size.y * size.z / size.axis[wall / 2];
}
