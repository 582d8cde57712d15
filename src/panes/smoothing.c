#include "panes/smoothing.h"

#include "core/bands.h"
#include "core/decibel.h"

enum { REACH = 4 }; /* the triangular window's half-width, in cells of 1/48 octave */

static const UrBandScale cell_scale = {UR_LOWEST_SHOWN_HZ, 48};

void ur_add_power(float *power, const float complex *values, size_t bins, double weight)
{
    for (size_t k = 0; k < bins; k++)
        power[k] += (float)weight *
                    (crealf(values[k]) * crealf(values[k]) + cimagf(values[k]) * cimagf(values[k]));
}

/* The mean of the bins in each cell; interpolated where a cell holds fewer than two bins. */
static double *cell_means(const float *power, size_t bins, double bin_hz, size_t cells)
{
    double *means = g_new(double, cells);
    size_t first = ur_band_bin(cell_scale, -0.5, bin_hz, bins);
    for (size_t c = 0; c < cells; c++) {
        const size_t end = ur_band_bin(cell_scale, c + 0.5, bin_hz, bins);
        if (end > first + 1) {
            float sum = 0;
            for (size_t k = first; k < end; k++)
                sum += power[k];
            means[c] = sum / (double)(end - first);
        } else {
            const double position = ur_band_hz(cell_scale, c) / bin_hz;
            const size_t k = MIN((size_t)position, bins - 2);
            means[c] = power[k] + fmin(position - k, 1) * (power[k + 1] - power[k]);
        }
        first = end;
    }
    return means;
}

static double smooth(const double *means, size_t cells, size_t cell)
{
    double sum = 0, weights = 0;
    for (size_t c = cell - MIN(cell, REACH - 1); c < MIN(cell + REACH, cells); c++) {
        const double weight = REACH - fabs((double)c - cell);
        sum += weight * means[c];
        weights += weight;
    }
    return sum / weights;
}

UrSeries *ur_series_smoothed(const float *power, const float *reference, size_t bins, int rate)
{
    const double bin_hz = rate / 2.0 / (bins - 1);
    const size_t cells = 1 + (size_t)ur_band_position(cell_scale, rate / 2.0);
    g_autofree double *means = cell_means(power, bins, bin_hz, cells);
    g_autofree double *divisors = reference ? cell_means(reference, bins, bin_hz, cells) : NULL;
    g_autofree double *x = g_new(double, cells);
    g_autofree double *y = g_new(double, cells);
    for (size_t c = 0; c < cells; c++) {
        x[c] = ur_band_hz(cell_scale, c);
        y[c] =
            ur_db_from_power(smooth(means, cells, c) / (divisors ? smooth(divisors, cells, c) : 1));
    }
    return ur_series_new_points(x, y, cells);
}
