#include "causal/curve.h"

#include "core/decibel.h"

double complex ur_response_curve_at(const UrResponseCurve *curve, double hz)
{
    if (curve->count == 0)
        return 1;
    size_t low = 0, high = curve->count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(curve->hz[middle] <= hz ? &low : &high) = middle;
    }
    const double width = curve->hz[high] - curve->hz[low];
    const double share = width > 0 ? CLAMP((hz - curve->hz[low]) / width, 0, 1) : 0;
    const double gain =
        ur_amplitude_from_db((1 - share) * curve->db[low] + share * curve->db[high]);
    if (!curve->degrees)
        return gain;
    const double degrees = (1 - share) * curve->degrees[low] + share * curve->degrees[high];
    return gain * cexp(I * degrees * G_PI / 180);
}
