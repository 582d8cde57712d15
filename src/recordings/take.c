#include "recordings/take.h"

#include <glib/gi18n.h>

#include "core/decibel.h"
#include "core/interpolate.h"
#include "core/limits.h"
#include "recordings/direct.h"
#include "recordings/impulsive.h"
#include "system/notes.h"

#define EXCERPT_LEAD_S 0.002
#define EXCERPT_S 0.03
#define LEAST_SIMILARITY 0.5

enum { MIN_EXCERPT_LEAD = 16 };

static void cut_excerpts(UrTake *take, UrSignals *const *signals)
{
    const int rate = take->response->rate;
    take->excerpt_lead = MAX(MIN_EXCERPT_LEAD, (size_t)(EXCERPT_LEAD_S * rate));
    const size_t length = take->excerpt_lead + (size_t)(EXCERPT_S * rate);
    const double start = take->direct - (double)take->excerpt_lead;

    take->excerpt = ur_signals_new(2, length, rate);
    float *mean = ur_signals_channel(take->excerpt, 0);
    float *deviation = ur_signals_channel(take->excerpt, 1);
    ur_read_from(take->response->samples, take->response->length, start, 1, mean, length);

    take->shot_excerpts = ur_signals_new(take->shot_count, length, rate);
    for (size_t i = 0; i < take->shot_count; i++) {
        float *cut = ur_signals_channel(take->shot_excerpts, i);
        if (signals[i])
            ur_read_from(signals[i]->samples, signals[i]->length,
                         start + take->shots[i].shift * rate, 1, cut, length);
        for (size_t n = 0; n < length && take->shots[i].used; n++)
            deviation[n] += (cut[n] - mean[n]) * (cut[n] - mean[n]);
    }
    for (size_t n = 0; n < length; n++)
        deviation[n] =
            take->used_count > 1 ? sqrtf(deviation[n] / (float)(take->used_count - 1)) : 0;
    if (take->used_count > 1)
        take->spread_db = ur_db_from_power(
            MAX(ur_energy(deviation, length) / MAX(ur_energy(mean, length), 1e-60), 1e-15));
}

static void warn_of_outliers(const UrTake *take, const UrMeasurement *measurement,
                             GStrvBuilder *warnings)
{
    size_t unlike = 0;
    for (size_t i = 0; i < take->shot_count; i++) {
        const UrShot *shot = &take->shots[i];
        unlike +=
            shot->used && shot->verdict == UR_SHOT_GOOD && shot->similarity < LEAST_SIMILARITY;
        if (shot->verdict == UR_SHOT_GOOD || shot->verdict == UR_SHOT_UNUSABLE ||
            (shot->verdict == UR_SHOT_CLIPPED && shot->used))
            continue;
        g_autofree char *name = g_filename_display_basename(shot->file);
        ur_note(warnings,
                shot->used ? _("%s is an outlier (%s), but is kept in the average.")
                           : _("%s is an outlier (%s), and is left out of the average."),
                name, ur_shot_verdict_label(shot->verdict));
    }
    if (2 * unlike >= take->used_count)
        ur_note(warnings,
                _("The shots from loudspeaker %d to microphone %d hardly resemble each other; "
                  "check that they are of one pair, and that they are aligned."),
                measurement->speaker, measurement->microphone);
}

static void warn_unless_impulsive(const UrTake *take, GStrvBuilder *warnings)
{
    const UrSignals *response = take->response;
    if (ur_is_impulsive(response->samples, response->length, response->rate))
        return;
    g_autofree char *name = g_filename_display_basename(take->shots[0].file);
    ur_note(warnings,
            _("%s does not die away like one impulse response. If it is a recorded sweep, "
              "deconvolve it first."),
            name);
}

static void combine(UrTake *take, UrSignals *const *signals, const UrMeasurement *measurement,
                    bool align_shots, GStrvBuilder *warnings)
{
    ur_shots_compare(take->shots, signals, take->shot_count, align_shots);
    ur_shots_judge(take->shots, take->shot_count, measurement->keep_outliers);
    for (size_t i = 0; i < take->shot_count; i++)
        take->used_count += take->shots[i].used;
    warn_of_outliers(take, measurement, warnings);

    take->response = ur_shots_average(take->shots, signals, take->shot_count);
    take->direct = ur_find_direct_sound(take->response);
    for (size_t i = 0; i < take->shot_count; i++)
        if (take->shots[i].used && take->shots[i].start != 0)
            take->start += (take->shots[i].start + take->shots[i].shift) / (double)take->used_count;
    take->noise = ur_noise_spectrum(take->response, take->direct);
    cut_excerpts(take, signals);
    warn_unless_impulsive(take, warnings);
}

static void clear(void *data)
{
    UrTake *take = data;
    for (size_t i = 0; i < take->shot_count; i++)
        g_free(take->shots[i].file);
    g_free(take->shots);
    g_strfreev(take->warnings);
    ur_signals_unref(take->response);
    ur_signals_unref(take->shot_excerpts);
    ur_signals_unref(take->excerpt);
}

UrTake *ur_take_new(UrShotReader *reader, const UrMeasurement *measurement, bool align_shots,
                    const UrCurveFile *calibration, const UrProgress *progress, GError **error)
{
    g_autoptr(UrTake) take = ur_shared_new(sizeof(UrTake), clear);
    take->shot_count = measurement->files ? g_strv_length(measurement->files) : 0;
    take->shots = g_new0(UrShot, take->shot_count);
    take->spread_db = NAN;

    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    g_autoptr(GPtrArray) signals = g_ptr_array_new_with_free_func((GDestroyNotify)ur_signals_unref);
    size_t samples = 0;
    for (size_t i = 0; i < take->shot_count; i++) {
        if (progress && g_cancellable_set_error_if_cancelled(progress->cancellable, error))
            return NULL;
        UrSignals *signal = ur_shot_read(reader, measurement->files[i], measurement->channel,
                                         &take->shots[i], warnings);
        if (signal && calibration) {
            g_autoptr(UrSignals) recorded = signal;
            signal = ur_remove_microphone(recorded, calibration);
        }
        g_ptr_array_add(signals, signal);
        samples += signal ? signal->length : 0;
        if (samples > UR_MAX_TOTAL_SAMPLES) {
            g_set_error(error, UR_ERROR, UR_ERROR_LIMIT,
                        _("[measurement %s] file: the shots hold more than the limit of %d samples "
                          "together."),
                        measurement->name, UR_MAX_TOTAL_SAMPLES);
            return NULL;
        }
    }
    if (samples > 0)
        combine(take, (UrSignals **)signals->pdata, measurement, align_shots, warnings);
    take->warnings = g_strv_builder_end(warnings);
    return g_steal_pointer(&take);
}
