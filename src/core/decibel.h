#pragma once

#include <math.h>

static inline double ur_db_from_power(double ratio)
{
    return 10 * log10(ratio);
}

static inline double ur_db_from_amplitude(double ratio)
{
    return 20 * log10(fabs(ratio));
}

static inline double ur_amplitude_from_db(double db)
{
    return pow(10, db / 20);
}
