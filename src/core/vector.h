/* A point or a size in space, in metres. */
#pragma once

#include <math.h>

typedef union {
    struct {
        double x, y, z;
    };
    double axis[3];
} UrVector;

static inline double ur_distance(UrVector a, UrVector b)
{
    const double x = a.x - b.x, y = a.y - b.y, z = a.z - b.z;
    return sqrt(x * x + y * y + z * z);
}
