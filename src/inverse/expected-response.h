/* The mean Ḡ and the variance P of a room's responses, given a simulation with errors. An echo
 * whose time is uncertain by σ keeps the share exp(-ω²σ²/2) in the mean, as in the coherent field
 * of a random medium; the power that it loses joins the variance. */
#pragma once

#include "inverse/inverse.h"

typedef struct {
    double delay; /* samples */
    double amplitude;
    /* The output is timed from this sound, so an error in its own time does no harm. */
    bool is_reference;
} UrDirectSound;

typedef struct {
    double jitter;      /* s: σ of every arrival */
    double speed_error; /* a fraction of c: σ grows by this much of the time travelled */
    double highpass;    /* Hz, as in the simulation */
    /* What calibration has learned, by the walls' octaves. */
    double fading[UR_BAND_COUNT];      /* 1/s: only exp(-fading t) of an echo is real */
    double unexplained[UR_BAND_COUNT]; /* further unpredictable power, over the simulation's own */
} UrUncertainty;

UrUncertainty ur_uncertainty(const UrDesign *design, const UrLearned *learned,
                             const UrSetup *setup);

/* The share that the two errors leave of a sound at `time` seconds after emission. */
double ur_coherence(const UrUncertainty *uncertainty, double frequency_hz, double time);

typedef struct {
    UrSpectra *mean;
    UrFilterBank bank;
    /* For each pair, by band: P, and the smoothed |Ḡ|² + P. */
    double (*variance)[UR_MAX_BANK_BANDS], (*power)[UR_MAX_BANK_BANDS];
    UrDirectSound *direct;
} UrExpectedResponse;

/* `direct` has an entry for each channel. `size` is the transform's, at least twice the length.
 * NULL if cancelled. */
UrExpectedResponse *ur_expected_response_new(const UrSignals *responses,
                                             const UrDirectSound *direct,
                                             const UrUncertainty *uncertainty, size_t size,
                                             const UrProgress *progress);

/* The spectrum of a pulse at `delay` samples, which may be negative. */
void ur_delay_spectrum(size_t size, double delay, double amplitude, float complex *spectrum);

static inline float ur_bin_power(float complex value)
{
    return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

UR_DEFINE_SHARED(UrExpectedResponse, ur_expected_response)
