#include "sweeps/played.h"

#include <string.h>

#include "acoustics/deconvolve.h"
#include "acoustics/excerpt.h"
#include "core/median.h"

#define SILENCE 1e-3 /* of the peak */
#define LOUDEST_NOISE 0.03
#define PAUSE_S 0.1
#define LEAST_CHIRP_S 0.01
#define SAME_LENGTH 0.02

/* A recorded loopback has a noise floor, which its quietest blocks show. */
static float silence_of(const float *samples, size_t length, size_t block, float peak)
{
    const size_t count = length / block;
    g_autofree double *peaks = g_new0(double, count + 1);
    for (size_t i = 0; i < count; i++)
        peaks[i] = fabsf(samples[i * block + ur_peak_index(samples + i * block, block)]);
    ur_median(peaks, count);
    const double noise = 3 * peaks[count / 20];
    return (float)MAX(SILENCE * peak, noise < LOUDEST_NOISE * peak ? noise : 0);
}

static void add_sounds(const UrSignals *signals, size_t channel, float peak, GArray *sounds)
{
    const float *samples = ur_signals_channel(signals, channel);
    const size_t pause = (size_t)(PAUSE_S * signals->rate);
    const float silence = silence_of(samples, signals->length, pause / 4, peak);
    for (size_t n = 0; n < signals->length; n++) {
        if (fabsf(samples[n]) < silence)
            continue;
        UrSound sound = {channel, n, n + 1};
        for (; n < MIN(sound.end + pause, signals->length); n++)
            sound.end = fabsf(samples[n]) < silence ? sound.end : n + 1;
        const float *part = samples + sound.begin;
        const size_t length = sound.end - sound.begin;
        if ((double)length > LEAST_CHIRP_S * signals->rate &&
            fabsf(part[ur_peak_index(part, length)]) > LOUDEST_NOISE * peak)
            g_array_append_val(sounds, sound);
    }
}

static int compare_sounds(const void *a, const void *b)
{
    const UrSound *first = a, *second = b;
    return (first->begin > second->begin) - (first->begin < second->begin);
}

static void sort_sounds(UrPlayed *played, GArray *sounds, size_t loudest)
{
    g_array_sort(sounds, compare_sounds);
    double longest = 0;
    for (guint i = 0; i < sounds->len; i++) {
        const UrSound *sound = &g_array_index(sounds, UrSound, i);
        longest = MAX(longest, (double)(sound->end - sound->begin));
    }
    for (guint i = 0; i < sounds->len; i++) {
        const UrSound sound = g_array_index(sounds, UrSound, i);
        const double share = (double)(sound.end - sound.begin) / longest;
        UrSound *last = &played->sweeps[MAX(played->sweep_count, 1) - 1];
        if (share < 0.5) {
            const bool is_second = played->chirp_count > 0 && sound.begin > played->chirps[0].end;
            played->chirps[is_second] = sound;
            played->chirp_count = 1 + is_second;
        } else if (played->sweep_count > 0 && sound.begin < last->end) {
            /* The same sweep on another channel. */
            *last = sound.channel == loudest ? sound : *last;
        } else if (share > 1 - SAME_LENGTH && played->sweep_count < UR_MAX_SWEEPS) {
            played->sweeps[played->sweep_count++] = sound;
        }
    }
}

static UrSignals *only_sound(const UrSignals *signals, const UrSound *sound)
{
    const size_t margin = (size_t)(PAUSE_S * signals->rate);
    const size_t from = sound->begin - MIN(sound->begin, margin);
    UrSignals *single =
        ur_excerpt_channel(signals, sound->channel, 0, MIN(sound->end + margin, signals->length));
    memset(single->samples, 0, from * sizeof *single->samples);
    /* Under the threshold there is only a fade, or noise. */
    ur_fade_ends(single->samples + from, single->length - from, (sound->begin - from) / 2, 0);
    const size_t end = MIN(sound->end + margin / 50, single->length);
    memset(single->samples + end, 0, (single->length - end) * sizeof *single->samples);
    return single;
}

static bool has_noise(const UrSignals *signals, const UrSound *sound, float peak)
{
    const float *after = ur_signals_channel(signals, sound->channel) + sound->end;
    const size_t length = signals->length - sound->end;
    return length > 0 && fabsf(after[ur_peak_index(after, length)]) >= SILENCE * peak;
}

bool ur_played_init(UrPlayed *played, const UrSignals *excitation)
{
    *played = (UrPlayed){0};
    size_t loudest = 0;
    if (!ur_find_loudest(excitation, &loudest))
        return false;
    const float *samples = ur_signals_channel(excitation, loudest);
    const float peak = fabsf(samples[ur_peak_index(samples, excitation->length)]);
    g_autoptr(GArray) sounds = g_array_new(FALSE, FALSE, sizeof(UrSound));
    for (size_t c = 0; c < excitation->channels; c++)
        add_sounds(excitation, c, peak, sounds);
    sort_sounds(played, sounds, loudest);
    played->whole = ur_signals_ref(excitation);

    UrSweepTrack track = {0};
    const UrSound *first = &played->sweeps[0];
    if (played->sweep_count > 0) {
        /* The tracker needs some silence, to tell the noise by. */
        const size_t length = first->end - first->begin;
        g_autoptr(UrSignals) alone =
            ur_excerpt_channel(excitation, first->channel, (gint64)first->begin, length);
        g_autoptr(UrSignals) padded = ur_excerpt(alone, 0, length + (size_t)alone->rate);
        ur_track_sweeps(padded->samples, padded->length, padded->rate, &track);
        played->is_sweep = track.count > 0;
    }
    played->law = track.law;
    played->origin = track.origins[0] + (double)first->begin / excitation->rate;
    if (played->is_sweep &&
        (played->sweep_count + played->chirp_count > 1 || has_noise(excitation, first, peak)))
        played->single = only_sound(excitation, first);
    else
        played->single = ur_excerpt_channel(excitation, loudest, 0, excitation->length);
    return true;
}

void ur_played_clear(UrPlayed *played)
{
    g_clear_pointer(&played->whole, ur_signals_unref);
    g_clear_pointer(&played->single, ur_signals_unref);
}
