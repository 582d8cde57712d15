/* The signal-to-noise ratio of a recording, by frequency. */
#pragma once

#include <stdbool.h>

#include "core/signals.h"

enum { UR_MAX_NOISE_BANDS = 48 };

/* Levels are mean power densities in third-octaves, in dB: full-scale white noise has 0. */
typedef struct {
    size_t count; /* 0 if the recording is too short, or holds no noise */
    double frequency_hz[UR_MAX_NOISE_BANDS];
    double signal_db[UR_MAX_NOISE_BANDS]; /* over 100 ms from the direct sound */
    double noise_db[UR_MAX_NOISE_BANDS];
    /* There was too little ahead of the direct sound, so the noise is that of the recording's end.
     * If that still reverberates, the true ranges are wider. */
    bool from_tail;
    /* The widest range, low and high in Hz, where the signal clears the noise by 30 dB, and the
     * widest within that for 45 dB; NaN if there is none. */
    double clears_30_db[2], clears_45_db[2];
} UrNoiseSpectrum;

/* For channel 0, whose direct sound is at sample `direct`. */
UrNoiseSpectrum ur_noise_spectrum(const UrSignals *response, double direct);
