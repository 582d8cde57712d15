#include "study/result.h"

#include <string.h>

#include "core/fft.h"
#include "scene/derived.h"
#include "study/source-filter.h"

/* E_ms is taken this many times in each of its intervals. */
enum { STEPS_IN_INTERVAL = 20 };

UrResult *ur_result_new(const UrScene *scene)
{
    UrResult *result = g_new0(UrResult, 1);
    result->scene = ur_scene_copy(scene);
    atomic_init(&result->references, 1);
    return result;
}

UrResult *ur_result_ref(const UrResult *result)
{
    UrResult *shared = (UrResult *)result;
    if (shared)
        atomic_fetch_add(&shared->references, 1);
    return shared;
}

void ur_result_unref(UrResult *result)
{
    if (!result || atomic_fetch_sub(&result->references, 1) != 1)
        return;
    ur_scene_free(result->scene);
    ur_signals_unref(result->responses);
    ur_signals_unref(result->inverse);
    ur_signals_unref(result->filters);
    ur_truth_unref(result->truth);
    ur_spectra_unref(result->truth_spectra);
    for (size_t row = 0; row < result->row_count; row++) {
        g_free(result->curves[row].decay_before.values);
        g_free(result->curves[row].decay_after.values);
    }
    g_free(result->scores);
    g_free(result->curves);
    g_strfreev(result->warnings);
    g_free(result);
}

size_t ur_result_peak(const UrResult *result)
{
    return result->truth->lead + ur_scene_delay_samples(result->scene);
}

int ur_result_find_row(const UrResult *result, size_t speaker, size_t microphone)
{
    for (size_t row = 0; row < result->row_count; row++) {
        const UrScore *score = &result->scores[row];
        if (score->microphone == (int)microphone &&
            (score->speaker < 0 || score->speaker == (int)speaker))
            return (int)row;
    }
    return -1;
}

UrRoomPaths ur_result_paths(const UrResult *result)
{
    const UrSignals *responses = result->truth->responses;
    return (UrRoomPaths){responses, result->truth_spectra,
                         ur_fft_good_size(responses->length + result->filters->length - 1)};
}

/* The loudspeakers that play in a row: one in scalar mode, and all in matrix mode. */
static size_t row_speakers(const UrResult *result, size_t row, size_t *count)
{
    const int speaker = result->scores[row].speaker;
    *count = speaker < 0 ? result->filters->outputs : 1;
    return (size_t)MAX(speaker, 0);
}

UrSpectra *ur_result_heard(const UrResult *result, size_t row, size_t microphone)
{
    const UrRoomPaths room = ur_result_paths(result);
    size_t count = 0;
    const size_t first = row_speakers(result, row, &count);
    g_autoptr(UrSpectra) filters = ur_spectra_from_block(
        result->filters, first, count, (size_t)result->scores[row].microphone, 1, room.size);
    return ur_play(&room, microphone, first, filters);
}

UrSignals *ur_result_output(const UrResult *result, UrSpectra *heard)
{
    UrSignals *output = ur_spectra_into_signals(heard);
    output->length = result->truth->responses->length + result->filters->length - 1;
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

UrSignals *ur_result_before(const UrResult *result, size_t row, size_t *arrival)
{
    const UrTruth *truth = result->truth;
    size_t count = 0;
    const size_t first = row_speakers(result, row, &count);
    const size_t microphone = (size_t)result->scores[row].microphone;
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

UrSignals *ur_result_after(const UrResult *result, size_t row)
{
    const size_t microphone = (size_t)result->scores[row].microphone;
    if (result->scores[row].speaker >= 0) {
        g_autoptr(UrSpectra) heard = ur_result_heard(result, row, microphone);
        return ur_result_output(result, heard);
    }
    const UrSignals *filters = result->filters;
    g_autoptr(UrSignals) feeds = ur_signals_new(filters->outputs, filters->length, filters->rate);
    for (size_t speaker = 0; speaker < filters->outputs; speaker++)
        add_inputs(ur_signals_channel(feeds, speaker), filters, speaker, 0, filters->inputs);
    const UrRoomPaths room = ur_result_paths(result);
    g_autoptr(UrSpectra) spectra = ur_spectra_from_signals(feeds, room.size);
    g_autoptr(UrSpectra) heard = ur_play(&room, microphone, 0, spectra);
    return ur_result_output(result, heard);
}

UrSignals *ur_result_model_with_pulse(const UrResult *result, size_t speaker, size_t microphone)
{
    const UrTruth *truth = result->truth;
    const float *model =
        ur_signals_channel(result->responses, microphone * result->scene->speaker_count + speaker);
    size_t length = result->responses->length;
    g_autofree float *convolved = NULL;
    if (truth->pulse) {
        convolved = g_new(float, length + truth->pulse->length);
        ur_convolve(model, length, truth->pulse->samples, truth->pulse->length, convolved);
        model = convolved;
        length += MIN(truth->pulse_lead, truth->pulse->length - 1);
    }

    g_autoptr(UrSignals) aligned =
        ur_signals_new(1, truth->responses->length, truth->responses->rate);
    const size_t early = truth->pulse ? truth->pulse_lead : 0;
    const size_t from = early - MIN(early, truth->lead), to = truth->lead - MIN(early, truth->lead);
    if (from < length)
        memcpy(aligned->samples + to, model + from,
               MIN(length - from, aligned->length - truth->lead - to) * sizeof *model);
    ur_limit_to_band(result->scene, aligned->samples, aligned->length);
    /* The pulse of a recording holds the source's filter already. */
    return truth->recordings ? ur_signals_ref(aligned)
                             : ur_source_apply(&result->scene->fit.source, aligned);
}

typedef struct {
    double model, truth, cross;
} Products;

static Products sum_products(const float *model, const float *truth, size_t count)
{
    Products sum = {0};
    for (size_t n = 0; n < count; n++) {
        sum.model += (double)model[n] * model[n];
        sum.truth += (double)truth[n] * truth[n];
        sum.cross += (double)model[n] * truth[n];
    }
    return sum;
}

UrCurve ur_local_error(const float *model, const float *truth, size_t length, int rate,
                       double interval)
{
    const size_t width = (size_t)MAX(lrint(interval * rate), 1);
    const size_t step = MAX(width / STEPS_IN_INTERVAL, 1), whole = width / step;
    const size_t count = length >= width ? (length - width) / step + 1 : 0;
    g_autofree Products *steps = g_new0(Products, length / step + 1);
    for (size_t i = 0; i < length / step; i++)
        steps[i] = sum_products(model + i * step, truth + i * step, step);

    /* With both at unit RMS, the mean squared difference is twice one minus their correlation. */
    UrCurve curve = {0, (double)step / rate, count, g_new(float, count)};
    for (size_t i = 0; i < count; i++) {
        const size_t rest = (i + whole) * step;
        Products sum = sum_products(model + rest, truth + rest, width - whole * step);
        for (size_t j = i; j < i + whole; j++) {
            sum.model += steps[j].model;
            sum.truth += steps[j].truth;
            sum.cross += steps[j].cross;
        }
        const double scale = sqrt(sum.model * sum.truth);
        curve.values[i] = scale > 0 ? (float)MAX(2 - 2 * sum.cross / scale, 0) : NAN;
    }
    return curve;
}

UrCurve ur_result_local_error(const UrResult *result, size_t speaker, size_t microphone,
                              const UrSignals *model, double interval)
{
    const UrTruth *truth = result->truth;
    const float *samples =
        ur_signals_channel(truth->responses, microphone * result->scene->speaker_count + speaker);
    const size_t length = MIN(model->length - 2 * truth->lead, result->responses->length);
    return ur_local_error(model->samples + truth->lead, samples + truth->lead, length, model->rate,
                          interval);
}
