/* The one-sided spectra of a matrix of real signals. Shared by reference, like UrSignals. */
#pragma once

#include <complex.h>
#include <stdbool.h>

#include "core/signals.h"

typedef struct {
    size_t outputs, inputs;
    size_t channels; /* outputs × inputs */
    size_t size;     /* of the transform */
    size_t bins;     /* size / 2 + 1 */
    int rate;
    size_t stride;
    bool by_input; /* the channels of one input lie together, not those of one output */
    float complex *values;
    void *memory; /* to be freed with them; NULL in a view */
} UrSpectra;

/* The values are not set. The first has one input, and an output for each channel. */
UrSpectra *ur_spectra_new(size_t channels, size_t size, int rate);
UrSpectra *ur_spectra_new_matrix(size_t outputs, size_t inputs, size_t size, int rate);
/* Room for the inverse of `g`. With `overwrite` it takes over g's memory, each path lying on its
 * transpose, and `g` becomes a view. */
UrSpectra *ur_spectra_new_for_inverse(UrSpectra *g, bool overwrite);

static inline float complex *ur_spectra_channel(const UrSpectra *spectra, size_t channel)
{
    return spectra->values + channel * spectra->stride;
}

static inline size_t ur_spectra_index(const UrSpectra *spectra, size_t output, size_t input)
{
    return spectra->by_input ? input * spectra->outputs + output : output * spectra->inputs + input;
}

static inline float complex *ur_spectra_at(const UrSpectra *spectra, size_t output, size_t input)
{
    return ur_spectra_channel(spectra, ur_spectra_index(spectra, output, input));
}

/* A view of some bins of every path. */
UrSpectra ur_spectra_view_bins(const UrSpectra *spectra, size_t first, size_t count);

/* Every channel, padded with zeros to `size`; or only a block of outputs and inputs. */
UrSpectra *ur_spectra_from_signals(const UrSignals *signals, size_t size);
UrSpectra *ur_spectra_from_block(const UrSignals *signals, size_t first_output, size_t outputs,
                                 size_t first_input, size_t inputs, size_t size);
/* The normalised inverse, `size` samples long. It takes over the values' memory. */
UrSignals *ur_spectra_into_signals(UrSpectra *spectra);

UR_DEFINE_SHARED(UrSpectra, ur_spectra)
