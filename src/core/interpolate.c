#include "core/interpolate.h"

#include <glib.h>
#include <math.h>

enum { HALF_WIDTH = 32, TAPS = 2 * HALF_WIDTH, BLOCK = 1024 };

#define WINDOW_SHAPE 8.0
#define WHOLE_SAMPLE 1e-4

/* A sinc under the exponential-of-semicircle window (Barnett, Magland and af Klinteberg, 2019); `x`
 * is not 0. */
static double kernel(double x)
{
    const double across = x / HALF_WIDTH;
    return sin(G_PI * x) / (G_PI * x) * exp(WINDOW_SHAPE * (sqrt(1 - across * across) - 1));
}

/* result[n] += weight * samples[first + n], wherever there is such a sample. */
static void add_scaled(const float *restrict samples, size_t length, gint64 first, float weight,
                       float *restrict result, size_t count)
{
    /* The same sum, in a form that compilers always vectorise. */
    if (count == BLOCK && first >= 0 && first + BLOCK <= (gint64)length) {
        for (size_t n = 0; n < BLOCK; n++)
            result[n] += weight * samples[first + n];
        return;
    }
    const gint64 end = MIN((gint64)count, (gint64)length - first);
    for (gint64 n = MAX(0, -first); n < end; n++)
        result[n] += weight * samples[first + n];
}

void ur_read_from(const float *samples, size_t length, double start, double factor, float *result,
                  size_t count)
{
    memset(result, 0, count * sizeof *result);
    if (fabs(start - round(start)) < WHOLE_SAMPLE) {
        add_scaled(samples, length, llround(start), (float)factor, result, count);
        return;
    }

    const gint64 first = (gint64)floor(start) - HALF_WIDTH + 1;
    float weights[TAPS];
    for (int tap = 0; tap < TAPS; tap++)
        weights[tap] = (float)(factor * kernel((double)(first + tap) - start));

    /* A block at a time, so that the passes over it stay in the cache. */
    for (size_t done = 0; done < count; done += BLOCK)
        for (int tap = 0; tap < TAPS; tap++)
            add_scaled(samples, length, first + tap + (gint64)done, weights[tap], result + done,
                       MIN(BLOCK, count - done));
}

static double value_at(const float *samples, size_t length, double position, double sign)
{
    float value;
    ur_read_from(samples, length, position, sign, &value, 1);
    return value;
}

UrPeak ur_refine_peak(const float *samples, size_t length, size_t index)
{
    const double sign = samples[index] < 0 ? -1 : 1;
    double position = (double)index;

    /* Successive parabolic interpolation, halving the step each time. */
    for (int round = 0; round < 3; round++) {
        const double step = ldexp(0.5, -round);
        const double before = value_at(samples, length, position - step, sign);
        const double after = value_at(samples, length, position + step, sign);
        const double curvature = 2 * value_at(samples, length, position, sign) - before - after;
        if (curvature > 0)
            position += step * CLAMP((after - before) / (2 * curvature), -1, 1);
    }
    return (UrPeak){position, value_at(samples, length, position, 1)};
}
