/* Signals of equal length at one rate. Shared by reference, and not changed once shared.
 *
 * They form a matrix with one impulse response for each output and input. A room's outputs are its
 * microphones, and its inputs the loudspeakers; a filter's outputs are the loudspeakers. Plain
 * audio has one input, and an output for each channel. */
#pragma once

#include "core/shared.h"

typedef struct {
    size_t outputs, inputs;
    size_t channels; /* outputs × inputs */
    size_t length;   /* samples in each channel */
    int rate;        /* Hz */
    size_t stride;   /* from one channel to the next; keeps each aligned for core/fft.h */
    float *samples;
} UrSignals;

/* Silence. */
UrSignals *ur_signals_new(size_t channels, size_t length, int rate);
/* For a caller that will write every sample. */
UrSignals *ur_signals_new_unset(size_t channels, size_t length, int rate);
UrSignals *ur_signals_new_matrix(size_t outputs, size_t inputs, size_t length, int rate);
UrSignals *ur_signals_new_matrix_unset(size_t outputs, size_t inputs, size_t length, int rate);

static inline float *ur_signals_channel(const UrSignals *signals, size_t channel)
{
    return signals->samples + channel * signals->stride;
}

/* The place of a pair in any array that has one item for each. Files keep this order too. */
static inline size_t ur_pair_index(size_t inputs, size_t output, size_t input)
{
    return output * inputs + input;
}

static inline size_t ur_signals_index(const UrSignals *signals, size_t output, size_t input)
{
    return ur_pair_index(signals->inputs, output, input);
}

static inline size_t ur_signals_output(const UrSignals *signals, size_t channel)
{
    return channel / signals->inputs;
}

static inline size_t ur_signals_input(const UrSignals *signals, size_t channel)
{
    return channel % signals->inputs;
}

static inline float *ur_signals_at(const UrSignals *signals, size_t output, size_t input)
{
    return ur_signals_channel(signals, ur_signals_index(signals, output, input));
}

/* The sum of squares, and the index of the largest magnitude (0 when `length` is 0). */
double ur_energy(const float *samples, size_t length);
size_t ur_peak_index(const float *samples, size_t length);

UR_DEFINE_SHARED(UrSignals, ur_signals)
