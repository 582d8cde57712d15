#include "playback/loudness.h"

#include "core/butterworth.h"
#include "core/decibel.h"
#include "core/signals.h"

#define BLOCK_S 0.4
#define RELATIVE_GATE 0.1
#define OFFSET_DB (-0.691) /* undoes the weighting's gain at 997 Hz */

/* (high s² + middle s / q + low) / (s² + s / q + 1), with s = 1 at `corner_hz`. */
static UrSection section(double corner_hz, double q, double high, double middle, double low,
                         int rate)
{
    const double k = tan(G_PI * corner_hz / rate), a0 = 1 + k / q + k * k;
    return (UrSection){(high + middle * k / q + low * k * k) / a0, 2 * (low * k * k - high) / a0,
                       (high - middle * k / q + low * k * k) / a0, 2 * (k * k - 1) / a0,
                       (1 - k / q + k * k) / a0};
}

/* The standard gives coefficients for 48 kHz; these are the analogue filters behind them. */
static UrButterworth k_weighting(int rate)
{
    const double shelf_hz = 1681.97, shelf = ur_amplitude_from_db(4);
    UrButterworth filter = {1, {section(38.135, 0.5003, 1.005, 0, 0, rate)}};
    if (shelf_hz < 0.45 * rate)
        filter.sections[filter.count++] = section(shelf_hz, 0.7072, shelf, sqrt(shelf), 1, rate);
    return filter;
}

static double mean_above(const GArray *powers, double gate)
{
    double sum = 0, count = 0;
    for (guint i = 0; i < powers->len; i++) {
        const double power = g_array_index(powers, double, i);
        sum += power > gate ? power : 0;
        count += power > gate;
    }
    return count > 0 ? sum / count : 0;
}

double ur_loudness(const float *samples, size_t length, int rate)
{
    g_autofree float *weighted = g_memdup2(samples, length * sizeof *samples);
    const UrButterworth filter = k_weighting(rate);
    ur_butterworth_apply(&filter, weighted, length);
    const size_t block = CLAMP((size_t)(BLOCK_S * rate), 1, MAX(length, 1));
    g_autoptr(GArray) powers = g_array_new(FALSE, FALSE, sizeof(double));
    for (size_t n = 0; n + block <= length; n += (block + 3) / 4) {
        const double power = ur_energy(weighted + n, block) / (double)block;
        g_array_append_val(powers, power);
    }
    return OFFSET_DB + ur_db_from_power(mean_above(powers, RELATIVE_GATE * mean_above(powers, 0)));
}
