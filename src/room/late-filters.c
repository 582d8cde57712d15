#include "room/late-filters.h"

#include <string.h>

#include "core/fft.h"
#include "directions/measured.h"
#include "directions/spectrum.h"

bool ur_late_sums_are_harmonics(const UrDirectedPair *pair)
{
    return pair->receivers->measured && pair->receivers->measured->form == UR_LATE_PHASES;
}

/* In samples at `rate`: how long the filters are together, or with `is_lead` before time 0. */
static size_t extent(const UrDirectedPair *pair, int rate, bool is_lead)
{
    const UrMeasuredPattern *const patterns[] = {pair->sender->measured, pair->receivers->measured};
    size_t samples = (is_lead ? 1 : 2) * UR_TAPER_RINGING;
    for (size_t i = 0; i < G_N_ELEMENTS(patterns); i++)
        if (patterns[i])
            samples += 1 + (is_lead ? patterns[i]->late_lead : patterns[i]->late->length) /
                               (size_t)(patterns[i]->late->rate / rate);
    return samples;
}

size_t ur_late_lead(const UrDirectedPair *pair, int rate)
{
    return extent(pair, rate, true);
}

static void make_filter(const UrDirectedPair *pair, size_t channel, size_t filter, int rate,
                        size_t size, float complex *spectrum)
{
    const UrTransducer *sender = pair->sender, *receiver = &pair->receivers[channel];
    double delay = 0;
    ur_spectrum_fill(spectrum, size, 1 / (float)size);
    if (sender->measured)
        delay +=
            ur_measured_multiply_late(sender->measured, sender->channel, 0, rate, size, spectrum);
    if (receiver->measured)
        delay += ur_measured_multiply_late(receiver->measured, receiver->channel, filter, rate,
                                           size, spectrum);
    ur_spectrum_taper(spectrum, size);
    ur_spectrum_delay(spectrum, size, delay * rate + (double)ur_late_lead(pair, rate));
}

/* By overlap-add. */
void ur_add_late(const UrDirectedPair *pair, const float *sums, size_t count,
                 const UrSignals *responses)
{
    const size_t taps = extent(pair, responses->rate, false);
    const size_t lead = ur_late_lead(pair, responses->rate);
    size_t size = 256;
    while (size < taps + MIN(3 * taps, count))
        size *= 2;
    const size_t bins = ur_fft_bins(size), stride = ur_buffer_stride(bins, sizeof(float complex));
    const bool are_shared = ur_late_sums_are_harmonics(pair);
    const size_t each = are_shared ? UR_LATE_HARMONICS : 1;
    const size_t sum_count = are_shared ? each : pair->count;
    ur_autobuffer float complex *filters =
        ur_buffer_new(pair->count * each * stride, sizeof *filters);
    for (size_t i = 0; i < pair->count * each; i++)
        make_filter(pair, i / each, i % each, responses->rate, size, filters + i * stride);

    ur_autobuffer float complex *spectra = ur_buffer_new(sum_count * stride, sizeof *spectra);
    ur_autobuffer float complex *mixed = ur_buffer_new(bins, sizeof *mixed);
    ur_autobuffer float *frame = ur_buffer_new(size, sizeof *frame);
    for (size_t start = 0; start < count; start += size - taps) {
        for (size_t sum = 0; sum < sum_count; sum++)
            ur_fft_forward_padded(size, sums + sum * count + start, MIN(size - taps, count - start),
                                  spectra + sum * stride);
        for (size_t channel = 0; channel < pair->count; channel++) {
            memset(mixed, 0, bins * sizeof *mixed);
            for (size_t i = 0; i < each; i++) {
                const float complex *filter = filters + (channel * each + i) * stride;
                const float complex *spectrum = spectra + (are_shared ? i : channel) * stride;
                for (size_t k = 0; k < bins; k++)
                    mixed[k] += filter[k] * spectrum[k];
            }
            ur_fft_inverse(size, mixed, frame);
            for (size_t n = MAX(start, lead); n < MIN(start + size, responses->length + lead); n++)
                ur_signals_channel(responses, channel)[n - lead] += frame[n - start];
        }
    }
}
