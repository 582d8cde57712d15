#include "scoring/local-error.h"

#include <glib.h>
#include <math.h>

/* E_ms is taken this many times in each of its intervals. */
enum { STEPS_IN_INTERVAL = 20 };

typedef struct {
    double model, truth, cross;
} Products;

static Products sum_products(const float *model, const float *truth, size_t count)
{
    Products sum = {0};
    for (size_t n = 0; n < count; n++) {
        sum.model += (double)model[n] * model[n];
        sum.truth += (double)truth[n] * truth[n];
        sum.cross += (double)model[n] * truth[n];
    }
    return sum;
}

UrCurve ur_local_error(const float *model, const float *truth, size_t length, int rate,
                       double interval)
{
    const size_t width = (size_t)MAX(lrint(interval * rate), 1);
    const size_t step = MAX(width / STEPS_IN_INTERVAL, 1), whole = width / step;
    const size_t count = length >= width ? (length - width) / step + 1 : 0;
    g_autofree Products *steps = g_new0(Products, length / step + 1);
    for (size_t i = 0; i < length / step; i++)
        steps[i] = sum_products(model + i * step, truth + i * step, step);

    /* With both at unit RMS, the mean squared difference is twice one minus their correlation. */
    UrCurve curve = {0, (double)step / rate, count, g_new(float, count)};
    for (size_t i = 0; i < count; i++) {
        const size_t rest = (i + whole) * step;
        Products sum = sum_products(model + rest, truth + rest, width - whole * step);
        for (size_t j = i; j < i + whole; j++) {
            sum.model += steps[j].model;
            sum.truth += steps[j].truth;
            sum.cross += steps[j].cross;
        }
        const double scale = sqrt(sum.model * sum.truth);
        curve.values[i] = scale > 0 ? (float)MAX(2 - 2 * sum.cross / scale, 0) : NAN;
    }
    return curve;
}
