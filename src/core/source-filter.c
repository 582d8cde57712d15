#include "core/source-filter.h"

#include <string.h>

#include "core/buffer.h"
#include "core/fft.h"
#include "core/parallel.h"

#define RINGING_S 0.1

typedef struct {
    const UrSignals *responses;
    UrSignals *played;
    size_t size;
    const float complex *response;
} Filtering;

static void filter_channel(size_t channel, void *data)
{
    const Filtering *job = data;
    const size_t bins = ur_fft_bins(job->size), length = job->responses->length;
    ur_autobuffer float complex *spectrum = ur_buffer_new(bins, sizeof *spectrum);
    ur_autobuffer float *padded = ur_buffer_new(job->size, sizeof *padded);
    ur_fft_forward_padded(job->size, ur_signals_channel(job->responses, channel), length, spectrum);
    for (size_t k = 0; k < bins; k++)
        spectrum[k] *= job->response[k];
    ur_fft_inverse_scaled(job->size, spectrum, 1.0F / (float)job->size, padded);
    memcpy(ur_signals_channel(job->played, channel), padded, length * sizeof *padded);
}

UrSignals *ur_source_apply(const UrSourceFilter *source, const UrSignals *responses)
{
    if (source->frequencies.count == 0)
        return ur_signals_ref(responses);
    const size_t size = ur_fft_good_size(responses->length + (size_t)(RINGING_S * responses->rate));
    g_autofree float complex *response = g_new(float complex, ur_fft_bins(size));
    for (size_t k = 0; k < ur_fft_bins(size); k++)
        response[k] =
            (float complex)ur_source_response(source, (double)k * responses->rate / (double)size);
    UrSignals *played = ur_signals_new_matrix_unset(responses->outputs, responses->inputs,
                                                    responses->length, responses->rate);
    ur_parallel_for(played->channels, filter_channel,
                    &(Filtering){responses, played, size, response});
    return played;
}
