#include "core/source-response.h"

#include <glib.h>

#include "core/decibel.h"

static double interpolate(const UrNumbers *frequencies, const UrNumbers *values,
                          double frequency_hz)
{
    if (frequencies->count == 0)
        return 0;
    const double *hz = frequencies->values;
    size_t low = 0, high = frequencies->count - 1;
    if (frequency_hz <= hz[low] || frequency_hz >= hz[high])
        return values->values[frequency_hz <= hz[low] ? low : high];
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(hz[middle] <= frequency_hz ? &low : &high) = middle;
    }
    const double share = (frequency_hz - hz[low]) / (hz[high] - hz[low]);
    return values->values[low] + share * (values->values[high] - values->values[low]);
}

double ur_source_phase(const UrSourceFilter *source, double frequency_hz)
{
    return interpolate(&source->frequencies, &source->phase, frequency_hz) * G_PI / 180;
}

double complex ur_source_response(const UrSourceFilter *source, double frequency_hz)
{
    if (source->frequencies.count == 0)
        return 1;
    const double gain_db = interpolate(&source->frequencies, &source->gain_db, frequency_hz);
    return ur_amplitude_from_db(gain_db) * cexp(I * ur_source_phase(source, frequency_hz));
}
