#include "playback/convolver.h"

#include <string.h>

#include "core/fft.h"
#include "core/parallel.h"
#include "core/spectra.h"

/* Larger transforms fall out of the cache; smaller ones are all overhead. */
enum { MIN_BLOCK = 4096, MAX_BLOCK = 65536, PARTITIONS = 4 };

struct UrConvolver {
    size_t block, partitions;
    UrSignals *filters;
    UrSpectra *spectra;    /* a row for each filter, and a column for each partition */
    UrSpectra *delay_line; /* a row for each input: a ring of the spectra of its past windows */
    size_t newest;         /* column of the delay line */
    UrSignals *windows;    /* the last two blocks of each input */
    UrSpectra *sums;       /* for each output, as are the next two */
    UrSignals *circular, *output;
    const UrSignals *input; /* of the running call */
};

size_t ur_convolver_block_for(size_t filter_length)
{
    size_t block = MIN_BLOCK;
    while (block < MAX_BLOCK && block * PARTITIONS < filter_length)
        block *= 2;
    return block;
}

size_t ur_convolver_bytes(const UrSignals *filters, size_t block)
{
    const size_t partitions = (filters->length + block - 1) / block;
    const size_t windows =
        (filters->channels + filters->inputs) * partitions + filters->inputs + 3 * filters->outputs;
    return windows * 2 * block * sizeof(float);
}

static void transform_partition(size_t index, void *data)
{
    const UrConvolver *self = data;
    const size_t filter = index / self->partitions, partition = index % self->partitions;
    const size_t start = partition * self->block, size = self->spectra->size;
    float complex *spectrum = ur_spectra_at(self->spectra, filter, partition);
    ur_fft_forward_padded(size, ur_signals_channel(self->filters, filter) + start,
                          MIN(self->block, self->filters->length - start), spectrum);
    for (size_t k = 0; k < self->spectra->bins; k++)
        spectrum[k] /= (float)size;
}

UrConvolver *ur_convolver_new(const UrSignals *filters, size_t block)
{
    g_assert(filters->length > 0);
    const size_t inputs = filters->inputs, outputs = filters->outputs, size = 2 * block;
    const size_t partitions = (filters->length + block - 1) / block;
    const int rate = filters->rate;
    UrConvolver *self = g_new(UrConvolver, 1);
    *self = (UrConvolver){
        .block = block,
        .partitions = partitions,
        .filters = ur_signals_ref(filters),
        .spectra = ur_spectra_new_matrix(filters->channels, partitions, size, rate),
        .delay_line = ur_spectra_new_matrix(inputs, partitions, size, rate),
        .windows = ur_signals_new(inputs, size, rate),
        .sums = ur_spectra_new(outputs, size, rate),
        .circular = ur_signals_new_unset(outputs, size, rate),
        .output = ur_signals_new_unset(outputs, block, rate),
    };
    memset(self->delay_line->values, 0,
           self->delay_line->channels * self->delay_line->stride * sizeof(float complex));
    ur_parallel_for(self->spectra->channels, transform_partition, self);
    return self;
}

void ur_convolver_free(UrConvolver *convolver)
{
    if (!convolver)
        return;
    ur_signals_unref(convolver->filters);
    ur_spectra_unref(convolver->spectra);
    ur_spectra_unref(convolver->delay_line);
    ur_spectra_unref(convolver->sums);
    ur_signals_unref(convolver->windows);
    ur_signals_unref(convolver->circular);
    ur_signals_unref(convolver->output);
    g_free(convolver);
}

static void transform_input(size_t input, void *data)
{
    const UrConvolver *self = data;
    float *window = ur_signals_channel(self->windows, input);
    memcpy(window, window + self->block, self->block * sizeof *window);
    memcpy(window + self->block, ur_signals_channel(self->input, input),
           self->block * sizeof *window);
    ur_fft_forward(2 * self->block, window, ur_spectra_at(self->delay_line, input, self->newest));
}

static void multiply_accumulate(float complex *restrict sum, const float complex *restrict a,
                                const float complex *restrict b, size_t bins)
{
    for (size_t k = 0; k < bins; k++)
        sum[k] += a[k] * b[k];
}

static void compute_output(size_t output, void *data)
{
    const UrConvolver *self = data;
    const size_t partitions = self->partitions, bins = self->sums->bins;
    float complex *sum = ur_spectra_channel(self->sums, output);
    memset(sum, 0, bins * sizeof *sum);
    for (size_t input = 0; input < self->filters->inputs; input++) {
        const size_t filter = ur_signals_index(self->filters, output, input);
        for (size_t age = 0; age < partitions; age++) {
            const size_t slot = (self->newest + partitions - age) % partitions;
            multiply_accumulate(sum, ur_spectra_at(self->spectra, filter, age),
                                ur_spectra_at(self->delay_line, input, slot), bins);
        }
    }
    float *circular = ur_signals_channel(self->circular, output);
    ur_fft_inverse(2 * self->block, sum, circular);
    memcpy(ur_signals_channel(self->output, output), circular + self->block,
           self->block * sizeof *circular);
}

UrSignals *ur_convolver_run(UrConvolver *convolver, const UrSignals *input)
{
    g_assert(input->channels == convolver->filters->inputs && input->length == convolver->block);
    convolver->input = input;
    convolver->newest = (convolver->newest + 1) % convolver->partitions;
    ur_parallel_for(convolver->filters->inputs, transform_input, convolver);
    ur_parallel_for(convolver->filters->outputs, compute_output, convolver);
    return convolver->output;
}
