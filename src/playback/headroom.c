#include "playback/headroom.h"

#include "core/buffer.h"
#include "core/decibel.h"
#include "core/fft.h"

enum { OVERSAMPLING = 4 }; /* so that little of a resonance falls between two bins */

/* Four arrays: the padded taps, their spectrum, the gains and the transform's plan. */
size_t ur_headroom_bytes(size_t length)
{
    return 4 * ur_fft_good_size(OVERSAMPLING * length) * sizeof(float);
}

UrHeadroom ur_headroom(const UrSignals *filters)
{
    const size_t size = ur_fft_good_size(OVERSAMPLING * filters->length), bins = ur_fft_bins(size);
    ur_autobuffer float complex *spectrum = ur_buffer_new(bins, sizeof *spectrum);
    double tones = 0, bound = 0;
    for (size_t output = 0; output < filters->outputs; output++) {
        g_autofree float *gains = g_new0(float, bins);
        double sum = 0;
        for (size_t input = 0; input < filters->inputs; input++) {
            const float *taps = ur_signals_at(filters, output, input);
            for (size_t n = 0; n < filters->length; n++)
                sum += fabsf(taps[n]);
            ur_fft_forward_padded(size, taps, filters->length, spectrum);
            for (size_t k = 0; k < bins; k++)
                gains[k] += cabsf(spectrum[k]);
        }
        tones = MAX(tones, gains[ur_peak_index(gains, bins)]);
        bound = MAX(bound, sum);
    }
    return (UrHeadroom){ur_db_from_amplitude(tones), ur_db_from_amplitude(bound)};
}
