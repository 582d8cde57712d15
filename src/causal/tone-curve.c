#include "causal/tone-curve.h"

double ur_tone_curve_db(const UrToneCurve *curve, double hz)
{
    if (curve->count == 0)
        return 0;
    size_t above = 0;
    while (above < curve->count && curve->hz[above] < hz)
        above++;
    if (above == 0 || above == curve->count)
        return curve->db[above > 0 ? above - 1 : 0];
    const double share =
        log(hz / curve->hz[above - 1]) / log(curve->hz[above] / curve->hz[above - 1]);
    return (1 - share) * curve->db[above - 1] + share * curve->db[above];
}
