#include "scoring/truth.h"

#include <string.h>

#include "core/butterworth.h"
#include "core/parallel.h"
#include "scoring/whole-band.h"

enum { BAND_ORDER = 3 };

size_t ur_band_lead(const double band[2], int rate)
{
    return isnan(band[0]) ? 0 : (size_t)rate / 10;
}

void ur_limit_to_band(const double band[2], int rate, float *samples, size_t length)
{
    if (isnan(band[0]))
        return;
    const UrButterworth filter = band[1] < 0.499 * rate
                                     ? ur_butterworth_bandpass(BAND_ORDER, band[0], band[1], rate)
                                     : ur_butterworth_highpass(BAND_ORDER, band[0], rate);
    ur_butterworth_apply(&filter, samples, length);
    ur_butterworth_apply_backward(&filter, samples, length);
}

typedef struct {
    const double *band;
    const UrSignals *whole;
    const UrTruth *truth;
} Limiting;

static void limit_channel(size_t channel, void *data)
{
    const Limiting *job = data;
    float *samples = ur_signals_channel(job->truth->responses, channel);
    memcpy(samples + job->truth->lead, ur_signals_channel(job->whole, channel),
           job->whole->length * sizeof *samples);
    ur_limit_to_band(job->band, job->whole->rate, samples, job->truth->responses->length);
}

static void clear(void *data)
{
    UrTruth *truth = data;
    ur_signals_unref(truth->responses);
    ur_signals_unref(truth->pulse);
    ur_shared_unref(truth->recordings);
    ur_whole_band_free(truth->whole_band);
    g_free(truth->present);
    g_free(truth->arrivals);
}

UrTruth *ur_truth_new(const UrSignals *responses, const bool *present, const UrSetup *setup,
                      const double band[2])
{
    g_assert(responses->inputs == setup->speaker_count &&
             responses->outputs == setup->microphone_count);
    UrTruth *truth = ur_shared_new(sizeof *truth, clear);
    truth->against = UR_AGAINST_MODEL;
    truth->whole_band = ur_whole_band_new(responses);
    truth->present = g_new(bool, responses->channels);
    truth->arrivals = g_new(double, responses->channels);
    for (size_t pair = 0; pair < responses->channels; pair++) {
        truth->present[pair] = !present || present[pair];
        truth->arrivals[pair] = ur_setup_arrival(setup, ur_signals_input(responses, pair),
                                                 ur_signals_output(responses, pair));
    }
    memcpy(truth->nearest, setup->nearest, sizeof truth->nearest);
    truth->lead = ur_band_lead(band, responses->rate);
    if (truth->lead == 0) {
        truth->responses = ur_signals_ref(responses);
        return truth;
    }
    truth->responses = ur_signals_new_matrix(responses->outputs, responses->inputs,
                                             responses->length + 2 * truth->lead, responses->rate);
    ur_parallel_for(responses->channels, limit_channel, &(Limiting){band, responses, truth});
    return truth;
}
