#include "causal/design-bands.h"

#include <math.h>
#include <string.h>

#include "causal/bins.h"
#include "core/buffer.h"
#include "core/fft.h"

/* The first lies above the band in which loudspeakers usually help each other, and each is wide
 * enough to ring for only a few milliseconds. */
static const struct {
    double low, high, margin; /* Hz */
} crossovers[UR_MAX_DESIGN_BANDS - 1] = {{880, 1100, 130}, {2400, 2900, 250}, {6000, 7000, 500}};

#define MARGIN_BELOW_ZERO_HZ 100.0
#define MARGIN_ABOVE_TOP 0.03 /* of the rate */

static size_t largest_decimation(int rate, double width_hz)
{
    size_t best = 1;
    while (2 * (double)best * width_hz <= rate)
        best *= 2;
    return best > 1 && 1.5 * (double)best * width_hz <= rate ? best / 2 * 3 : best;
}

UrDesignBands ur_design_bands(int rate)
{
    UrDesignBands subbands = {1};
    while (subbands.count < UR_MAX_DESIGN_BANDS && crossovers[subbands.count - 1].high < 0.4 * rate)
        subbands.count++;
    for (size_t b = 0; b < subbands.count; b++) {
        const double top = rate / 2.0;
        UrDesignBand band = {
            .window = {-MARGIN_BELOW_ZERO_HZ, 0, top, top + MARGIN_ABOVE_TOP * rate},
            .crossover = {-2, -1, top + 1, top + 2},
        };
        if (b > 0) {
            band.crossover[0] = band.window[1] = crossovers[b - 1].low;
            band.crossover[1] = crossovers[b - 1].high;
            band.window[0] = band.window[1] - crossovers[b - 1].margin;
        }
        if (b + 1 < subbands.count) {
            band.crossover[2] = crossovers[b].low;
            band.crossover[3] = band.window[2] = crossovers[b].high;
            band.window[3] = band.window[2] + crossovers[b].margin;
        }
        band.decimation = largest_decimation(rate, band.window[3] - band.window[0]);
        band.rate = rate / (double)band.decimation;
        subbands.at[b] = band;
    }
    return subbands;
}

size_t ur_design_bands_fft_size(const UrDesignBands *subbands, size_t minimum)
{
    size_t unit = 1;
    for (size_t b = 0; b < subbands->count; b++)
        for (const size_t step = unit; unit % subbands->at[b].decimation != 0;)
            unit += step;
    return unit * ur_fft_good_size((minimum + unit - 1) / unit);
}

UrDesignBins ur_design_bins(const UrDesignBand *subband, size_t size)
{
    const double step = subband->rate / (double)size;
    const ptrdiff_t first = (ptrdiff_t)ceil(subband->window[0] / step);
    const ptrdiff_t start = MAX(first, 0);
    const ptrdiff_t end =
        MIN(first + (ptrdiff_t)size, (ptrdiff_t)(size * subband->decimation / 2 + 1));
    return (UrDesignBins){subband,
                          size,
                          step,
                          first,
                          (size_t)(start - first),
                          {(double)start * step, step, (size_t)(end - start)}};
}

static float ramp(float x)
{
    x = 0.5F * (fabsf(x) - fabsf(x - 1) + 1);
    return x * x * (3 - 2 * x);
}

void ur_design_bins_weights(const UrDesignBins *bins, const double corners[4], float *weights)
{
    const double first_hz = (double)bins->first * bins->step_hz;
    const double rise = 1 / (corners[1] - corners[0]), fall = 1 / (corners[3] - corners[2]);
    const int size = (int)bins->size;
    const int risen = (int)CLAMP(ceil((corners[1] - first_hz) / bins->step_hz), 0, size);
    const int falling = (int)CLAMP(ceil((corners[2] - first_hz) / bins->step_hz), 0, size);
    for (int k = 0; k < risen; k++)
        weights[k] = ramp((float)fmax(0, (first_hz + k * bins->step_hz - corners[0]) * rise));
    for (int k = risen; k < falling; k++)
        weights[k] = 1;
    for (int k = falling; k < size; k++) {
        const double x = (corners[3] - first_hz - k * bins->step_hz) * fall;
        weights[k] = x > 0 ? ramp((float)x) : 0;
    }
}

/* The inner bin whose mirror image is the outer bin `k`. Past the window any will do. */
static size_t mirrored(const UrDesignBins *bins, size_t k)
{
    const ptrdiff_t start = (ptrdiff_t)bins->inner_start,
                    last = start + (ptrdiff_t)bins->inner.count - 1;
    const ptrdiff_t image = 2 * ((ptrdiff_t)k < start ? start : last) - (ptrdiff_t)k;
    return (size_t)CLAMP(image, start, last);
}

void ur_design_bins_mirror(const UrDesignBins *bins, float complex *values)
{
    for (size_t k = 0; k < bins->inner_start; k++)
        values[k] = conjf(values[mirrored(bins, k)]);
    for (size_t k = bins->inner_start + bins->inner.count; k < bins->size; k++)
        values[k] = conjf(values[mirrored(bins, k)]);
}

void ur_design_bins_spread(const UrDesignBins *bins, const UrLogGrid *grid, const double *by_node,
                           float *by_bin)
{
    ur_log_grid_spread(grid, by_node, bins->inner, by_bin + bins->inner_start);
    for (size_t k = 0; k < bins->inner_start; k++)
        by_bin[k] = by_bin[mirrored(bins, k)];
    for (size_t k = bins->inner_start + bins->inner.count; k < bins->size; k++)
        by_bin[k] = by_bin[mirrored(bins, k)];
}

static size_t first_slot(const UrDesignBins *bins)
{
    const ptrdiff_t size = (ptrdiff_t)bins->size;
    g_assert(size > 0);
    return (size_t)((bins->first % size + size) % size);
}

void ur_design_bins_to_fft_order(const UrDesignBins *bins, const void *rising, size_t item_size,
                                 void *wrapped)
{
    const size_t slot = first_slot(bins) * item_size, rest = bins->size * item_size - slot;
    memcpy((char *)wrapped + slot, rising, rest);
    memcpy(wrapped, (const char *)rising + rest, slot);
}

void ur_design_bins_from_fft_order(const UrDesignBins *bins, const void *wrapped, size_t item_size,
                                   void *rising)
{
    const size_t slot = first_slot(bins) * item_size, rest = bins->size * item_size - slot;
    memcpy(rising, (const char *)wrapped + slot, rest);
    memcpy((char *)rising + rest, wrapped, slot);
}

void ur_design_band_cut(const UrDesignBand *subband, size_t size, const float complex *spectrum,
                        float complex *signal)
{
    const UrDesignBins bins = ur_design_bins(subband, size / subband->decimation);
    const size_t count = bins.size;
    ur_autobuffer float complex *rising = ur_buffer_new(count, sizeof *rising);
    ur_autobuffer float complex *work = ur_buffer_new(count, sizeof *work);
    ur_autobuffer float *window = ur_buffer_new(count, sizeof *window);
    memcpy(rising + bins.inner_start, spectrum + MAX(bins.first, 0),
           bins.inner.count * sizeof *rising);
    ur_design_bins_mirror(&bins, rising);
    ur_design_bins_weights(&bins, subband->window, window);
    const float scale = 1 / (float)count;
    for (size_t k = 0; k < count; k++)
        rising[k] *= window[k] * scale;
    ur_design_bins_to_fft_order(&bins, rising, sizeof *rising, work);
    ur_fft_complex(count, 1, work, rising);
    memcpy(signal, rising + count - UR_DESIGN_BAND_LEAD, UR_DESIGN_BAND_LEAD * sizeof *signal);
    memcpy(signal + UR_DESIGN_BAND_LEAD, rising, (count - UR_DESIGN_BAND_LEAD) * sizeof *signal);
}

void ur_design_band_merge(const UrDesignBand *subband, size_t size, const float complex *signal,
                          size_t length, float complex *spectrum)
{
    const UrDesignBins bins = ur_design_bins(subband, size / subband->decimation);
    ur_autobuffer float complex *rising = ur_buffer_new(bins.size, sizeof *rising);
    ur_autobuffer float complex *wrapped = ur_buffer_new(bins.size, sizeof *wrapped);
    ur_autobuffer float *weights = ur_buffer_new(bins.size, sizeof *weights);
    ur_bins_transform(signal, length, bins.size, rising, wrapped);
    ur_design_bins_from_fft_order(&bins, wrapped, sizeof *wrapped, rising);
    ur_design_bins_weights(&bins, subband->crossover, weights);
    const size_t first = (size_t)MAX(bins.first, 0);
    const float complex *values = rising + bins.inner_start;
    const float *shares = weights + bins.inner_start;
    for (size_t k = 0; k < bins.inner.count; k++)
        spectrum[first + k] += shares[k] * values[k];
}
