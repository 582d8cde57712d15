#include <glib/gi18n.h>

#include "core/interpolate.h"
#include "recordings/direct.h"
#include "recordings/pulse.h"
#include "system/notes.h"

#define LEAD_S 0.002
#define SHORTEST_S 0.003
#define LONGEST_S 0.05
#define LOST_ENERGY 1e-4

enum { MIN_SAMPLES = 16 };

/* The length that holds nearly all of every pulse. */
static size_t needed_length(const UrSignals *pulses, size_t shortest)
{
    size_t needed = shortest;
    for (size_t channel = 0; channel < pulses->channels; channel++) {
        const float *pulse = ur_signals_channel(pulses, channel);
        double spare = LOST_ENERGY * ur_energy(pulse, pulses->length);
        size_t length = pulses->length;
        for (; length > needed; length--) {
            spare -= (double)pulse[length - 1] * pulse[length - 1];
            if (spare < 0)
                break;
        }
        needed = length;
    }
    return needed;
}

static void cut_pulses(UrSourcePulses *source, UrSignals *const *signals, size_t count)
{
    const int rate = signals[0]->rate;
    source->lead = MAX(MIN_SAMPLES, (size_t)(LEAD_S * rate));
    g_autoptr(UrSignals) whole =
        ur_signals_new(count, source->lead + (size_t)(LONGEST_S * rate), rate);
    for (size_t i = 0; i < count; i++)
        ur_read_from(signals[i]->samples, signals[i]->length,
                     ur_find_direct_sound(signals[i]) - (double)source->lead, 1,
                     ur_signals_channel(whole, i), whole->length);

    const size_t length =
        needed_length(whole, source->lead + MAX(MIN_SAMPLES, (size_t)(SHORTEST_S * rate)));
    source->pulses = ur_signals_new(count, length, rate);
    for (size_t i = 0; i < count; i++)
        memcpy(ur_signals_channel(source->pulses, i), ur_signals_channel(whole, i),
               length * sizeof(float));
}

UrSourcePulses *ur_source_pulses_load(UrShotReader *reader, const UrConditioning *conditioning)
{
    const size_t count = conditioning->pulse_files ? g_strv_length(conditioning->pulse_files) : 0;
    UrSourcePulses *source = g_new0(UrSourcePulses, 1);
    source->angles = g_new(double, count);
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();

    if (conditioning->pulse_angles.count > 0 && conditioning->pulse_angles.count != count)
        ur_note(warnings,
                _("The source’s pulse needs one angle for each recording (angles: %zu, recordings: "
                  "%zu)."),
                conditioning->pulse_angles.count, count);

    g_autoptr(GPtrArray) signals = g_ptr_array_new_with_free_func((GDestroyNotify)ur_signals_unref);
    for (size_t i = 0; i < count; i++) {
        UrShot shot;
        UrSignals *signal = ur_shot_read(reader, conditioning->pulse_files[i], 1, &shot, warnings);
        g_free(shot.file);
        if (!signal)
            continue;
        source->angles[signals->len] =
            i < conditioning->pulse_angles.count
                ? fmod(fmod(conditioning->pulse_angles.values[i], 360) + 360, 360)
                : shot.angle;
        g_ptr_array_add(signals, signal);
    }
    if (signals->len > 0)
        cut_pulses(source, (UrSignals **)signals->pdata, signals->len);
    source->warnings = g_strv_builder_end(warnings);
    return source;
}

void ur_source_pulses_free(UrSourcePulses *source)
{
    ur_signals_unref(source->pulses);
    g_free(source->angles);
    g_strfreev(source->warnings);
    g_free(source);
}
