#include "scoring/trial.h"

/* The loudspeakers that play in a row: one in scalar mode, and all in matrix mode. */
static size_t row_speakers(const UrTrial *trial, const UrScore *row, size_t *count)
{
    const int speaker = row->speaker;
    *count = speaker < 0 ? trial->filters->outputs : 1;
    return (size_t)MAX(speaker, 0);
}

UrSpectra *ur_trial_heard(const UrTrial *trial, const UrScore *row, size_t microphone)
{
    size_t count = 0;
    const size_t first = row_speakers(trial, row, &count);
    g_autoptr(UrSpectra) filters = ur_spectra_from_block(
        trial->filters, first, count, (size_t)row->microphone, 1, trial->room->size);
    return ur_play(trial->room, microphone, first, filters);
}

UrSignals *ur_trial_output(const UrTrial *trial, UrSpectra *heard)
{
    UrSignals *output = ur_spectra_into_signals(heard);
    output->length = trial->truth->responses->length + trial->filters->length - 1;
    return output;
}

/* Adds to `sum` what one output of `signals` gets from `count` of their inputs. */
static void add_inputs(float *restrict sum, const UrSignals *signals, size_t output, size_t first,
                       size_t count)
{
    for (size_t input = first; input < first + count; input++) {
        const float *restrict samples = ur_signals_at(signals, output, input);
        for (size_t n = 0; n < signals->length; n++)
            sum[n] += samples[n];
    }
}

UrSignals *ur_trial_before(const UrTrial *trial, const UrScore *row, size_t *arrival)
{
    const UrTruth *truth = trial->truth;
    size_t count = 0;
    const size_t first = row_speakers(trial, row, &count);
    const size_t microphone = (size_t)row->microphone;
    double earliest = INFINITY;
    for (size_t speaker = first; speaker < first + count; speaker++)
        earliest =
            MIN(earliest, truth->arrivals[ur_signals_index(truth->responses, microphone, speaker)]);
    if (arrival)
        *arrival = (size_t)lrint(earliest) + truth->lead;
    UrSignals *sum = ur_signals_new(1, truth->responses->length, truth->responses->rate);
    add_inputs(sum->samples, truth->responses, microphone, first, count);
    return sum;
}

UrSignals *ur_trial_after(const UrTrial *trial, const UrScore *row)
{
    const size_t microphone = (size_t)row->microphone;
    if (row->speaker >= 0) {
        g_autoptr(UrSpectra) heard = ur_trial_heard(trial, row, microphone);
        return ur_trial_output(trial, heard);
    }
    const UrSignals *filters = trial->filters;
    g_autoptr(UrSignals) feeds = ur_signals_new(filters->outputs, filters->length, filters->rate);
    for (size_t speaker = 0; speaker < filters->outputs; speaker++)
        add_inputs(ur_signals_channel(feeds, speaker), filters, speaker, 0, filters->inputs);
    g_autoptr(UrSpectra) spectra = ur_spectra_from_signals(feeds, trial->room->size);
    g_autoptr(UrSpectra) heard = ur_play(trial->room, microphone, 0, spectra);
    return ur_trial_output(trial, heard);
}
