#include "plot/series.h"

#include <math.h>

/* Extremes are cached for each block of samples. One level suffices for the longest signal. */
enum { BLOCK = 64, LANES = 8 };

/* The level at which silence is drawn. */
#define FLOOR_DB (-300.0)

/* Widens `low` and `high`, passing over NaN. Separate lanes let the compiler use vectors. */
static void scan(const float *lows, const float *highs, size_t count, float *low, float *high)
{
    float least = *low, most = *high;
    size_t n = 0;
    if (count >= (size_t)2 * LANES) {
        float lane_low[LANES], lane_high[LANES];
        for (size_t k = 0; k < LANES; k++) {
            lane_low[k] = least;
            lane_high[k] = most;
        }
        for (; n + LANES <= count; n += LANES) {
#pragma GCC unroll 1
            for (size_t k = 0; k < LANES; k++) {
                lane_low[k] = MIN(lows[n + k], lane_low[k]);
                lane_high[k] = MAX(highs[n + k], lane_high[k]);
            }
        }
        for (size_t k = 0; k < LANES; k++) {
            least = MIN(lane_low[k], least);
            most = MAX(lane_high[k], most);
        }
    }
    for (; n < count; n++) {
        least = MIN(lows[n], least);
        most = MAX(highs[n], most);
    }
    *low = least;
    *high = most;
}

static UrSeries *new_series(double start, double step, const float *y, size_t count)
{
    const size_t blocks = count / BLOCK;
    UrSeries *series = g_new(UrSeries, 1);
    *series = (UrSeries){.count = count, .start = start, .step = step, .y = y, .gain = 1};
    series->lows = g_new(float, blocks);
    series->highs = g_new(float, blocks);
    for (size_t b = 0; b < blocks; b++) {
        series->lows[b] = INFINITY;
        series->highs[b] = -INFINITY;
        scan(y + b * BLOCK, y + b * BLOCK, BLOCK, &series->lows[b], &series->highs[b]);
    }
    return series;
}

UrSeries *ur_series_new_even(double start, double step, float *y, size_t count)
{
    UrSeries *series = new_series(start, step, y, count);
    series->owned = y;
    return series;
}

UrSeries *ur_series_new_points(const double *x, const double *y, size_t count)
{
    float *values = g_new(float, count);
    for (size_t n = 0; n < count; n++)
        values[n] = isfinite(y[n]) ? (float)y[n] : NAN;
    UrSeries *series = ur_series_new_even(0, 1, values, count);
    series->x = g_memdup2(x, count * sizeof *x);
    return series;
}

UrSeries *ur_series_new_signal(const UrSignals *signals, size_t channel, double start)
{
    UrSeries *series = new_series(start, 1.0 / signals->rate, ur_signals_channel(signals, channel),
                                  signals->length);
    series->signals = ur_signals_ref(signals);
    return series;
}

void ur_series_free(UrSeries *series)
{
    g_free(series->x);
    g_free(series->lows);
    g_free(series->highs);
    g_free(series->owned);
    ur_signals_unref(series->signals);
    g_free(series);
}

double ur_series_x(const UrSeries *series, size_t index)
{
    return series->x ? series->x[index] : series->start + index * series->step;
}

static double shown(const UrSeries *series, float stored)
{
    const double value = series->gain * stored;
    if (series->show == UR_SHOW_PLAIN || isnan(value))
        return value;
    const double db = (series->show == UR_SHOW_PEAK_DB ? 20 : 10) * log10(fabs(value));
    return MAX(db, FLOOR_DB);
}

double ur_series_y(const UrSeries *series, size_t index)
{
    return shown(series, series->y[index]);
}

size_t ur_series_rank(const UrSeries *series, double x)
{
    if (!series->x) {
        const double rank = ceil((x - series->start) / series->step);
        return rank > 0 ? (size_t)MIN(rank, (double)series->count) : 0;
    }
    size_t low = 0, high = series->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (series->x[middle] < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

UrRange ur_series_extremes(const UrSeries *series, size_t first, size_t end)
{
    const float *y = series->y;
    const size_t first_block = (first + BLOCK - 1) / BLOCK, end_block = end / BLOCK;
    float low = INFINITY, high = -INFINITY;
    if (first_block < end_block) {
        const size_t tail = end_block * BLOCK;
        scan(y + first, y + first, first_block * BLOCK - first, &low, &high);
        scan(series->lows + first_block, series->highs + first_block, end_block - first_block, &low,
             &high);
        scan(y + tail, y + tail, end - tail, &low, &high);
    } else if (first < end) {
        scan(y + first, y + first, end - first, &low, &high);
    }
    if (low > high)
        return (UrRange){NAN, NAN};
    if (series->show == UR_SHOW_PEAK_DB) {
        const double peak = shown(series, MAX(-low, high));
        return (UrRange){peak, peak};
    }
    return (UrRange){shown(series, low), shown(series, high)};
}
