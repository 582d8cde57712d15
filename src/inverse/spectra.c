#include "inverse/spectra.h"

#include "core/buffer.h"
#include "core/fft.h"
#include "core/parallel.h"

UrSpectra *ur_spectra_new(size_t channels, size_t size, int rate)
{
    UrSpectra *spectra = g_new(UrSpectra, 1);
    spectra->channels = channels;
    spectra->size = size;
    spectra->bins = ur_fft_bins(size);
    spectra->rate = rate;
    spectra->stride = ur_buffer_stride(spectra->bins, sizeof *spectra->values);
    spectra->values = ur_buffer_new(channels, spectra->stride * sizeof *spectra->values);
    atomic_init(&spectra->references, 1);
    return spectra;
}

UrSpectra *ur_spectra_ref(const UrSpectra *spectra)
{
    UrSpectra *shared = (UrSpectra *)spectra;
    if (shared)
        atomic_fetch_add(&shared->references, 1);
    return shared;
}

void ur_spectra_unref(UrSpectra *spectra)
{
    if (spectra && atomic_fetch_sub(&spectra->references, 1) == 1) {
        ur_buffer_free(spectra->values);
        g_free(spectra);
    }
}

typedef struct {
    const UrSignals *signals;
    UrSpectra *spectra;
} Transform;

static void transform_forward(size_t channel, void *data)
{
    const Transform *job = data;
    ur_fft_forward_padded(job->spectra->size, ur_signals_channel(job->signals, channel),
                          job->signals->length, ur_spectra_channel(job->spectra, channel));
}

UrSpectra *ur_spectra_from_signals(const UrSignals *signals, size_t size)
{
    Transform job = {signals, ur_spectra_new(signals->channels, size, signals->rate)};
    ur_parallel_for(signals->channels, transform_forward, &job);
    return job.spectra;
}

static void transform_back(size_t channel, void *data)
{
    const Transform *job = data;
    const size_t size = job->spectra->size;
    ur_fft_inverse_scaled(size, ur_spectra_channel(job->spectra, channel), 1.0F / (float)size,
                          ur_signals_channel(job->signals, channel));
}

UrSignals *ur_spectra_into_signals(UrSpectra *spectra)
{
    UrSignals *signals = ur_signals_new_unset(spectra->channels, spectra->size, spectra->rate);
    ur_parallel_for(spectra->channels, transform_back, &(Transform){signals, spectra});
    return signals;
}
