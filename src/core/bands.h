/* Frequency bands: where they lie, and the filters that split a signal into them. */
#pragma once

#include <math.h>

#include "core/buffer.h"
#include "core/butterworth.h"
#include "core/source-response.h"

/* The exact octaves 62.5, 125, ... 8000 Hz, in which walls and room parameters are given. */
enum { UR_BAND_COUNT = 8 };

static inline double ur_band_centre_hz(int band)
{
    return ldexp(62.5, band);
}

/* Any bands of equal width in log frequency. Band n is centred on position n, and its edges lie at
 * n ± 0.5. */
typedef struct {
    double first_hz, per_octave;
} UrBandScale;

double ur_band_hz(UrBandScale scale, double position);
double ur_band_position(UrBandScale scale, double frequency_hz);
/* The first bin of a spectrum that is not below `position`; at most `bins`. */
size_t ur_band_bin(UrBandScale scale, double position, double bin_hz, size_t bins);

/* The causal octave filter, for measuring decays. The octave lies wholly below rate / 2. */
UrButterworth ur_octave_filter(int band, int rate);

/* Zero-phase crossovers between the octaves, whose gains sum to one. A band's gain is 1 at its
 * centre and 0 from its neighbours' centres on; the outermost bands have no outer edge. */
double ur_crossover_gain(int band, double frequency_hz);
/* The low-pass that keeps `band` and all below it: 2 * *reach + 1 taps. Free them. Its gain has
 * fallen to 2e-5 at half of UR_CROSSOVER_RATE times the band's centre. */
float *ur_crossover_taps(int band, double rate, size_t *reach);
#define UR_CROSSOVER_RATE 3.65

/* The octaves as analytic signals, each sampled at twice its centre frequency. Each reaches to its
 * neighbours' centres, and the squares of their gains sum to one. */
typedef struct {
    float complex *samples[UR_BAND_COUNT];
    size_t lengths[UR_BAND_COUNT]; /* 0 from ur_subband_count on */
} UrSubbands;

static inline double ur_subband_rate(int band)
{
    return 2 * ur_band_centre_hz(band);
}

/* How many subbands a sample rate can hold, and the highest frequency that they pass well. */
int ur_subband_count(int rate);
double ur_subband_top_hz(int rate);
double ur_subband_gain(int band, double frequency_hz, int rate);

/* The first `seconds` of a signal, played through `source` unless that is NULL. */
UrSubbands ur_subbands_split(const float *samples, size_t length, int rate, double seconds,
                             const UrSourceFilter *source);
void ur_subbands_clear(UrSubbands *subbands);

/* A bank of triangular weights over the bins of a spectrum, for what changes slowly with
 * frequency. Each triangle reaches to its neighbours' centres, and they sum to one. */
enum { UR_MAX_BANK_BANDS = 96 };

typedef struct {
    size_t count;
    size_t bins[UR_MAX_BANK_BANDS]; /* the centres, rising from 0 to the last bin */
    double bin_hz;
} UrFilterBank;

/* `size` is the transform's. Centres lie `octaves` apart, but at least `min_step_hz`. */
UrFilterBank ur_filter_bank(size_t size, int rate, double octaves, double min_step_hz);

static inline double ur_filter_bank_hz(const UrFilterBank *bank, size_t band)
{
    return (double)bank->bins[band] * bank->bin_hz;
}

/* From a value in each bin to each band's weighted mean, and back along straight lines. */
void ur_filter_bank_average(const UrFilterBank *bank, const float *by_bin, double *by_band);
void ur_filter_bank_interpolate(const UrFilterBank *bank, const double *by_band, float *by_bin);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrSubbands, ur_subbands_clear)
