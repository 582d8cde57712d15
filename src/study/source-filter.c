#include "study/source-filter.h"

#include <string.h>

#include "core/decibel.h"
#include "core/fft.h"
#include "inverse/spectra.h"

#define RINGING_S 0.1

static double interpolate(const UrNumbers *frequencies, const UrNumbers *values,
                          double frequency_hz)
{
    if (frequencies->count == 0)
        return 0;
    const double *hz = frequencies->values;
    size_t low = 0, high = frequencies->count - 1;
    if (frequency_hz <= hz[low] || frequency_hz >= hz[high])
        return values->values[frequency_hz <= hz[low] ? low : high];
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(hz[middle] <= frequency_hz ? &low : &high) = middle;
    }
    const double share = (frequency_hz - hz[low]) / (hz[high] - hz[low]);
    return values->values[low] + share * (values->values[high] - values->values[low]);
}

double ur_source_phase(const UrSourceFilter *source, double frequency_hz)
{
    return interpolate(&source->frequencies, &source->phase, frequency_hz) * G_PI / 180;
}

double complex ur_source_response(const UrSourceFilter *source, double frequency_hz)
{
    if (source->frequencies.count == 0)
        return 1;
    const double gain_db = interpolate(&source->frequencies, &source->gain_db, frequency_hz);
    return ur_amplitude_from_db(gain_db) * cexp(I * ur_source_phase(source, frequency_hz));
}

UrSignals *ur_source_apply(const UrSourceFilter *source, const UrSignals *responses)
{
    if (source->frequencies.count == 0)
        return ur_signals_ref(responses);
    const size_t size = ur_fft_good_size(responses->length + (size_t)(RINGING_S * responses->rate));
    g_autoptr(UrSpectra) spectra = ur_spectra_from_signals(responses, size);
    g_autofree float complex *response = g_new(float complex, spectra->bins);
    for (size_t k = 0; k < spectra->bins; k++)
        response[k] =
            (float complex)ur_source_response(source, (double)k * spectra->rate / (double)size);
    for (size_t channel = 0; channel < spectra->channels; channel++) {
        float complex *values = ur_spectra_channel(spectra, channel);
        for (size_t k = 0; k < spectra->bins; k++)
            values[k] *= response[k];
    }
    g_autoptr(UrSignals) padded = ur_spectra_into_signals(spectra);
    UrSignals *played = ur_signals_new_unset(padded->channels, responses->length, padded->rate);
    for (size_t channel = 0; channel < played->channels; channel++)
        memcpy(ur_signals_channel(played, channel), ur_signals_channel(padded, channel),
               played->length * sizeof *played->samples);
    return played;
}
