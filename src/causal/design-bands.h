/* The few wide bands in which filters are designed, each as a complex signal at a low rate. This
 * is band-pass sampling: bin k of a long transform becomes bin k modulo the short one's size. */
#pragma once

#include <complex.h>
#include <stddef.h>

#include "causal/log-grid.h"

enum {
    UR_MAX_DESIGN_BANDS = 4,
    /* A cut signal is delayed by this many of its samples, to hold the band's ringing. */
    UR_DESIGN_BAND_LEAD = 16,
};

typedef struct {
    size_t decimation;
    double rate; /* Hz, after decimation */
    /* Hz. Between each pair of corners a weight rises from 0 to 1, or falls back. The window
     * shapes what the design sees, and is 1 wherever the crossover takes from the result. */
    double window[4], crossover[4];
} UrDesignBand;

typedef struct {
    size_t count;
    UrDesignBand at[UR_MAX_DESIGN_BANDS];
} UrDesignBands;

UrDesignBands ur_design_bands(int rate);
/* The least quick size for a long transform that holds `minimum` samples and suits every band. */
size_t ur_design_bands_fft_size(const UrDesignBands *subbands, size_t minimum);

/* From a real signal's spectrum to size / decimation samples. */
void ur_design_band_cut(const UrDesignBand *subband, size_t size, const float complex *spectrum,
                        float complex *signal);
/* Adds the crossover's share of `length` samples to a real signal's spectrum. */
void ur_design_band_merge(const UrDesignBand *subband, size_t size, const float complex *signal,
                          size_t length, float complex *spectrum);

/* The bins of a short transform in rising order of frequency, from `first`, which may be
 * negative. Bins below 0 Hz and above half the full rate mirror those between. */
typedef struct {
    const UrDesignBand *subband;
    size_t size;
    double step_hz;
    ptrdiff_t first;
    size_t inner_start; /* where the bins that mirror none begin */
    UrBinRange inner;
} UrDesignBins;

UrDesignBins ur_design_bins(const UrDesignBand *subband, size_t size);
/* Between that order and the FFT's own, for items of any type. */
void ur_design_bins_to_fft_order(const UrDesignBins *bins, const void *rising, size_t item_size,
                                 void *wrapped);
void ur_design_bins_from_fft_order(const UrDesignBins *bins, const void *wrapped, size_t item_size,
                                   void *rising);
/* The weight that `corners`, the window's or the crossover's, give each of those bins. */
void ur_design_bins_weights(const UrDesignBins *bins, const double corners[4], float *weights);
/* Fills the outer bins from the inner ones. */
void ur_design_bins_mirror(const UrDesignBins *bins, float complex *values);
/* A value for every bin, from one for each node. */
void ur_design_bins_spread(const UrDesignBins *bins, const UrLogGrid *grid, const double *by_node,
                           float *by_bin);
