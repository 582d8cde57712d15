/* What may be believed of simulated responses: their expected spectra Ḡ, and the power P of all
 * that cannot be predicted. An echo whose time is uncertain by σ keeps exp(-ω²σ²/2) of itself. */
#pragma once

#include "core/progress.h"
#include "inverse/robust-ladder.h"
#include "inverse/spectra.h"
#include "room/room.h"

typedef struct {
    double delay; /* samples */
    double amplitude;
    /* Listeners time the rest from this sound, so an error in its own time does not count. */
    bool is_anchor;
} UrDirectSound;

typedef struct {
    double jitter;      /* s: σ of every arrival */
    double speed_error; /* a fraction of c: σ grows by this much of the time travelled */
    double highpass;    /* Hz, as in the simulation */
    /* What calibration has learned, by the walls' octaves. */
    double fading[UR_BAND_COUNT];      /* 1/s: only exp(-fading t) of an echo is real */
    double unexplained[UR_BAND_COUNT]; /* further unpredictable power, over the simulation's own */
} UrDoubt;

/* The share that the two errors leave of a sound at `time` seconds after emission. */
double ur_trust(const UrDoubt *doubt, double frequency_hz, double time);

typedef struct {
    UrSpectra *mean;
    UrLadder ladder;
    /* For each pair, by rung: P, and the smoothed |Ḡ|² + P. */
    double (*spread)[UR_MAX_RUNGS], (*power)[UR_MAX_RUNGS];
    UrDirectSound *direct;
} UrBelief;

/* `direct` has an entry for each channel. `size` is the transform's, at least twice the length.
 * NULL if cancelled. */
UrBelief *ur_belief_new(const UrSignals *responses, const UrDirectSound *direct,
                        const UrDoubt *doubt, size_t size, const UrProgress *progress);
void ur_belief_free(UrBelief *belief);

/* The spectrum of a pulse at `delay` samples, which may be negative. */
void ur_delay_spectrum(size_t size, double delay, double amplitude, float complex *spectrum);

static inline float ur_bin_power(float complex value)
{
    return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrBelief, ur_belief_free)
