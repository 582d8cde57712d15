/* What a fit must leave alone. */
#pragma once

typedef enum {
    UR_LOCK_WALLS = 1 << 0,
    UR_LOCK_ABSORPTION = 1 << 1,
    UR_LOCK_SPEAKERS = 1 << 2,
    UR_LOCK_MICROPHONES = 1 << 3,
    UR_LOCK_SPEED = 1 << 4,
    UR_LOCK_LATENCY = 1 << 5,
    UR_LOCK_POLARITY = 1 << 6,
    UR_LOCK_SOURCE = 1 << 7,
} UrLock;
