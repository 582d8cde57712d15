#include "room/sabine.h"

/* The product of mean absorption and reverberation time, in seconds. */
static double sabine_product(UrVector size)
{
    const double surface = 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
    return 0.161 * size.x * size.y * size.z / surface;
}

double ur_sabine_t60(UrVector size, double mean_absorption)
{
    return mean_absorption > 0 ? sabine_product(size) / mean_absorption : INFINITY;
}

double ur_sabine_absorption(UrVector size, double t60)
{
    return sabine_product(size) / t60;
}
