#include "core/signals.h"

#include <math.h>
#include <string.h>

#include "core/buffer.h"

static void clear(void *signals)
{
    ur_buffer_free(((UrSignals *)signals)->samples);
}

UrSignals *ur_signals_new_matrix_unset(size_t outputs, size_t inputs, size_t length, int rate)
{
    const size_t channels = outputs * inputs;
    UrSignals *signals = ur_shared_new(sizeof *signals, clear);
    signals->outputs = outputs;
    signals->inputs = inputs;
    signals->channels = channels;
    signals->length = length;
    signals->rate = rate;
    signals->stride = ur_buffer_stride(length, sizeof(float));
    signals->samples = ur_buffer_new(channels, signals->stride * sizeof(float));
    return signals;
}

UrSignals *ur_signals_new_matrix(size_t outputs, size_t inputs, size_t length, int rate)
{
    UrSignals *signals = ur_signals_new_matrix_unset(outputs, inputs, length, rate);
    memset(signals->samples, 0, signals->channels * signals->stride * sizeof(float));
    return signals;
}

UrSignals *ur_signals_new_unset(size_t channels, size_t length, int rate)
{
    return ur_signals_new_matrix_unset(channels, 1, length, rate);
}

UrSignals *ur_signals_new(size_t channels, size_t length, int rate)
{
    return ur_signals_new_matrix(channels, 1, length, rate);
}

double ur_energy(const float *samples, size_t length)
{
    /* Separate lanes let the compiler vectorise without reordering a sum. */
    enum { LANES = 8 };
    double lanes[LANES] = {0};
    size_t n = 0;
    for (; n + LANES <= length; n += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            lanes[lane] += (double)samples[n + lane] * samples[n + lane];
    double total = 0;
    for (; n < length; n++)
        total += (double)samples[n] * samples[n];
    for (size_t lane = 0; lane < LANES; lane++)
        total += lanes[lane];
    return total;
}

size_t ur_peak_index(const float *samples, size_t length)
{
    size_t peak = 0;
    for (size_t n = 1; n < length; n++)
        if (fabsf(samples[n]) > fabsf(samples[peak]))
            peak = n;
    return peak;
}
