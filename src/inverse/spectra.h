/* The one-sided spectra of several real signals. Shared by reference, like UrSignals. */
#pragma once

#include <complex.h>

#include "core/signals.h"

typedef struct {
    size_t channels;
    size_t size; /* of the transform */
    size_t bins; /* size / 2 + 1 */
    int rate;
    size_t stride;
    float complex *values;
    atomic_int references;
} UrSpectra;

/* The values are not set. */
UrSpectra *ur_spectra_new(size_t channels, size_t size, int rate);
UrSpectra *ur_spectra_ref(const UrSpectra *spectra);
void ur_spectra_unref(UrSpectra *spectra);

static inline float complex *ur_spectra_channel(const UrSpectra *spectra, size_t channel)
{
    return spectra->values + channel * spectra->stride;
}

/* Every channel, padded with zeros to `size`. */
UrSpectra *ur_spectra_from_signals(const UrSignals *signals, size_t size);
/* The normalised inverse, `size` samples long. Destroys the values. */
UrSignals *ur_spectra_into_signals(UrSpectra *spectra);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrSpectra, ur_spectra_unref)
