#pragma once

#include <glib.h>
#include <math.h>

/* One draw from the standard normal distribution, by Box and Muller's transform. */
static inline double ur_random_normal(GRand *random)
{
    const double radius = sqrt(-2 * log(1 - g_rand_double(random)));
    return radius * cos(2 * G_PI * g_rand_double(random));
}
