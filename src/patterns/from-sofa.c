#include "patterns/from-sofa.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/limits.h"
#include "io/resample.h"
#include "patterns/samples.h"

/* Samples at the lower rate for which resampling rings. */
enum { RINGING = 128 };

/* A head's file moves the source from one measurement to the next. A loudspeaker's file has a
 * receiver in each direction, and its measurements are the channels. */
typedef struct {
    const UrSofa *sofa;
    bool is_by_receiver;
    size_t directions, channels;
} Layout;

static size_t stored_at(const Layout *layout, size_t index)
{
    const size_t direction = index / layout->channels, channel = index % layout->channels;
    return layout->is_by_receiver ? ur_sofa_channel(layout->sofa, channel, direction, 0)
                                  : ur_sofa_channel(layout->sofa, direction, channel, 0);
}

static UrVector direction_of(const Layout *layout, size_t index)
{
    const UrSofa *sofa = layout->sofa;
    UrVector seen =
        layout->is_by_receiver
            ? ur_pose_sees(sofa->sources[0], ur_sofa_receiver(sofa, 0, index).position)
            : ur_pose_sees(sofa->listeners[index], ur_sofa_emitter(sofa, index, 0).position);
    const double length = ur_distance(seen, (UrVector){0});
    for (int axis = 0; length > 0 && axis < 3; axis++)
        seen.axis[axis] /= length;
    return seen;
}

static bool check_values(const Layout *layout, GError **error)
{
    const UrSofa *sofa = layout->sofa;
    double total = 0;
    for (size_t i = 0; i < layout->directions * layout->channels; i++) {
        const size_t stored = stored_at(layout, i);
        total += sofa->responses
                     ? ur_energy(ur_signals_channel(sofa->responses, stored), sofa->length)
                     : ur_energy((const float *)(sofa->spectra + stored * sofa->length),
                                 2 * sofa->length);
    }
    if (!(total > 1e-20 && total < 1e30))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("its responses are silent, or some of their values are missing"));
    for (size_t n = 0; !sofa->responses && n < MAX(sofa->length - 1, 1); n++)
        if (sofa->length < 2 ||
            !(sofa->frequencies[n] >= 0 && sofa->frequencies[n] < sofa->frequencies[n + 1]))
            return ur_fail(error, UR_ERROR_INVALID, _("it needs two or more rising frequencies"));
    return true;
}

static UrSignals *resample(const Layout *layout, int rate, double *delays, GError **error)
{
    const UrSofa *sofa = layout->sofa;
    const size_t padding =
        sofa->rate == rate ? 0 : (size_t)(RINGING * fmax(1, 1.0 * sofa->rate / rate));
    const size_t count = layout->directions * layout->channels, length = sofa->length + 2 * padding;
    if (count * length > UR_MAX_TOTAL_SAMPLES) {
        g_set_error(error, UR_ERROR, UR_ERROR_LIMIT,
                    _("it has too many directions for a rate of %d Hz"), rate);
        return NULL;
    }
    /* As one long signal, since each channel of a resampler designs its own filter. */
    const size_t pitch = ur_resampled_length(length, sofa->rate, rate);
    g_autoptr(UrSignals) joined = ur_signals_new(1, count * length, sofa->rate);
    for (size_t i = 0; i < count; i++)
        memcpy(joined->samples + i * length + padding,
               ur_signals_channel(sofa->responses, stored_at(layout, i)),
               sofa->length * sizeof(float));
    g_autoptr(UrSignals) resampled = ur_resample_response(joined, rate, error);
    if (!resampled)
        return NULL;
    UrSignals *responses = ur_signals_new_matrix(layout->directions, layout->channels, pitch, rate);
    const double ratio = (double)rate / sofa->rate;
    for (size_t i = 0; i < count; i++) {
        const double start = (double)(i * length) * ratio;
        const size_t first = MIN((size_t)start, resampled->length);
        memcpy(ur_signals_channel(responses, i), resampled->samples + first,
               MIN(pitch, resampled->length - first) * sizeof(float));
        delays[i] = sofa->delays[stored_at(layout, i)] * ratio - (start - (double)first);
    }
    return responses;
}

/* Whether the frequencies are evenly spaced and have phases, as the bins of a transform are. */
static bool tells_phases(const UrSofa *sofa)
{
    const double *hz = sofa->frequencies, step = hz[1] - hz[0];
    for (size_t n = 1; n < sofa->length; n++)
        if (fabs(hz[n] - hz[n - 1] - step) > 0.01 * step)
            return false;
    for (size_t n = 0; n < ur_sofa_channel_count(sofa) * sofa->length; n++)
        if (cimagf(sofa->spectra[n]) != 0)
            return true;
    return false;
}

static UrSignals *transform(const Layout *layout, int rate, GError **error)
{
    const UrSofa *sofa = layout->sofa;
    UrSignals *responses =
        ur_pattern_responses_new(layout->directions, layout->channels, rate, error);
    const bool has_phases = tells_phases(sofa);
    const size_t first = sofa->frequencies[0] == 0;
    g_autofree double *db = g_new(double, sofa->length);
    for (size_t i = 0; responses && i < responses->channels; i++) {
        const float complex *values = sofa->spectra + stored_at(layout, i) * sofa->length;
        if (has_phases) {
            ur_response_of_transfer(sofa->frequencies, values, sofa->length, responses, i);
            continue;
        }
        for (size_t n = 0; n < sofa->length; n++)
            db[n] = 20 * log10(cabsf(values[n]) + 1e-15);
        ur_response_of_levels(sofa->frequencies + first, db + first, sofa->length - first,
                              responses, i);
    }
    return responses;
}

UrMeasuredPattern *ur_pattern_from_sofa(const UrSofa *sofa, bool is_speaker, int rate,
                                        GError **error)
{
    const size_t measurements = sofa->measurement_count, receivers = sofa->receiver_count;
    const Layout layout = {sofa, receivers > measurements, MAX(measurements, receivers),
                           MIN(MIN(measurements, receivers), UR_MAX_SET)};
    g_autofree UrVector *directions = g_new(UrVector, layout.directions);
    for (size_t i = 0; i < layout.directions; i++)
        directions[i] = direction_of(&layout, i);
    if (!ur_check_directions(directions, layout.directions, error) || !check_values(&layout, error))
        return NULL;
    g_autofree double *delays = g_new0(double, (layout.directions * layout.channels));
    g_autoptr(UrSignals) responses =
        sofa->responses ? resample(&layout, rate, delays, error) : transform(&layout, rate, error);
    if (!responses)
        return NULL;
    return ur_measured_pattern_new(&(UrMeasuredSource){
        directions, responses, delays, NAN, false, is_speaker ? UR_LATE_LEVELS : UR_LATE_PHASES});
}
