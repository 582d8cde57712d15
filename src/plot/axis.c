#include "plot/axis.h"

#include <math.h>

double ur_range_fraction(UrRange range, bool logarithmic, double value)
{
    if (logarithmic)
        return log(value / range.min) / log(range.max / range.min);
    return (value - range.min) / (range.max - range.min);
}

double ur_range_value(UrRange range, bool logarithmic, double fraction)
{
    if (logarithmic)
        return range.min * pow(range.max / range.min, fraction);
    return range.min + fraction * (range.max - range.min);
}

UrRange ur_range_join(UrRange a, UrRange b)
{
    if (!ur_range_is_set(a) || !ur_range_is_set(b))
        return ur_range_is_set(a) ? a : b;
    return (UrRange){fmin(a.min, b.min), fmax(a.max, b.max)};
}

double ur_round_step(double minimum)
{
    const double power = pow(10, floor(log10(minimum)));
    const double ratio = minimum / power * (1 - 1e-9);
    return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

UrRange ur_range_round(double min, double max)
{
    if (!isfinite(min) || !isfinite(max))
        return (UrRange){0, 1};
    const double size = fmax(fabs(min), fabs(max));
    if (max - min <= 1e-6 * size) {
        min -= size > 0 ? size / 10 : 1;
        max += size > 0 ? size / 10 : 1;
    }
    const double step = ur_round_step((max - min) / 12), margin = 0.03 * (max - min);
    return (UrRange){min == 0 ? 0 : step * floor((min - margin) / step),
                     step * ceil((max + margin) / step)};
}
