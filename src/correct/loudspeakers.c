#include "correct/loudspeakers.h"

#include <glib/gi18n.h>

#include "causal/speaker-band.h"
#include "core/buffer.h"
#include "core/fft.h"
#include "system/notes.h"
#include "tables/point-words.h"

#define SUBWOOFER_WORDS "sub subs subwoofer sw lfe"
#define SPECTRUM_S 0.5
#define LOWEST_HZ 20.0
/* A loudspeaker that ends below this is a subwoofer. */
#define HIGHEST_SUBWOOFER_HZ 350.0
/* For one that is known only by its name: where the LFE channel ends. */
#define USUAL_SUBWOOFER_HZ 120.0
/* A room's modes may lift the bass by 20 dB, but a subwoofer's midrange lies lower still. */
#define SUBWOOFER_MIDRANGE_POWER 0.003

/* With so many other loudspeakers, programmes have an LFE channel. */
enum { SURROUND_SPEAKERS = 5 };

static const double bass_hz[2] = {30, 120}, midrange_hz[2] = {700, 2000};

/* Whether most of a loudspeaker's measurements are set to be reversed. */
static bool is_reversed(const UrScene *scene, size_t speaker)
{
    int votes = 0;
    for (size_t i = 0; i < scene->recordings.count; i++) {
        const UrMeasurement *measurement = &scene->recordings.measurements[i];
        if (measurement->speaker == (int)speaker + 1)
            votes += measurement->polarity == UR_POLARITY_REVERSED ? 1 : -1;
    }
    return votes > 0;
}

void ur_keep_speaker_polarities(UrScene *scene, GStrvBuilder *notes)
{
    size_t reversed = 0;
    for (size_t s = 0; s < scene->points.speaker_count; s++)
        reversed += is_reversed(scene, s);
    /* What all loudspeakers share is the microphones' doing. */
    if (reversed == scene->points.speaker_count)
        return;
    for (size_t s = 0; s < scene->points.speaker_count; s++) {
        if (!is_reversed(scene, s))
            continue;
        for (size_t m = 0; m < scene->points.microphone_count; m++) {
            UrMeasurement *measurement = ur_scene_find_measurement(scene, s, m);
            if (measurement)
                measurement->polarity = measurement->polarity == UR_POLARITY_REVERSED
                                            ? UR_POLARITY_NORMAL
                                            : UR_POLARITY_REVERSED;
        }
        ur_note(notes,
                _("The filters drive loudspeaker %zu as it was wired when it was recorded, so its "
                  "recordings are not reversed. If you rewire it, record it again."),
                s + 1);
    }
}

static double mean_power(const float *power, UrBinRange bins, const double hz[2])
{
    double sum = 0, count = 0;
    for (size_t k = (size_t)(hz[0] / bins.step_hz);
         k < MIN(bins.count, (size_t)(hz[1] / bins.step_hz)); k++) {
        sum += power[k];
        count++;
    }
    return sum / count;
}

/* Where a subwoofer's band ends, over all its recordings; infinite for any other loudspeaker. */
static double measure_top_hz(const UrRecordings *recordings, size_t speaker)
{
    const UrSignals *responses = recordings->responses;
    const size_t size = ur_fft_good_size((size_t)(SPECTRUM_S * responses->rate));
    const UrBinRange bins = {0, (double)responses->rate / (double)size, ur_fft_bins(size)};
    ur_autobuffer float complex *spectrum = ur_buffer_new(bins.count, sizeof *spectrum);
    g_autofree float *power = g_new0(float, bins.count);
    double energy = 0;
    for (size_t m = 0; m < responses->outputs; m++) {
        const float *samples = ur_signals_at(responses, m, speaker);
        energy += ur_energy(samples, MIN(size, responses->length));
        ur_fft_forward_padded(size, samples, MIN(size, responses->length), spectrum);
        for (size_t k = 0; k < bins.count; k++)
            power[k] += crealf(spectrum[k] * conjf(spectrum[k]));
    }
    if (!isnormal(energy) || !(mean_power(power, bins, midrange_hz) <
                               SUBWOOFER_MIDRANGE_POWER * mean_power(power, bins, bass_hz)))
        return INFINITY;
    UrLogGrid grid;
    UrNodeSums sums = {0};
    ur_log_grid_init(&grid, responses->rate);
    ur_log_grid_gather(&grid, power, NULL, bins, &sums);
    return ur_find_speaker_bands(&grid, &sums).played[1];
}

/* "L+Sub" is a main loudspeaker that was recorded together with one. */
static bool is_named(const UrPoint *speaker, const char *list)
{
    if (!speaker->name || strchr(speaker->name, '+'))
        return false;
    g_auto(GStrv) words = ur_split_words(speaker->name);
    return ur_words_have(words, list);
}

/* Sets `tops` for each loudspeaker, and returns how many are not subwoofers. */
static size_t find_subwoofers(const UrScene *scene, const UrRecordings *recordings, double *tops)
{
    size_t others = 0;
    for (size_t s = 0; s < scene->points.speaker_count; s++) {
        tops[s] = measure_top_hz(recordings, s);
        if (tops[s] > HIGHEST_SUBWOOFER_HZ && is_named(&scene->points.speakers[s], SUBWOOFER_WORDS))
            tops[s] = USUAL_SUBWOOFER_HZ;
        others += tops[s] > HIGHEST_SUBWOOFER_HZ;
    }
    return others;
}

void ur_assign_subwoofers(UrScene *scene, const UrRecordings *recordings, GStrvBuilder *notes)
{
    const size_t count = scene->points.speaker_count;
    bool has_lfe = false;
    for (size_t s = 0; s < count; s++) {
        const UrPoint *speaker = &scene->points.speakers[s];
        if (speaker->role != UR_ROLE_MAIN || !isnan(speaker->band[0]))
            return;
        has_lfe |= is_named(speaker, "lfe");
    }
    double tops[UR_MAX_POINTS];
    const size_t others = find_subwoofers(scene, recordings, tops);
    for (size_t s = 0; s < count && others > 0; s++) {
        UrPoint *speaker = &scene->points.speakers[s];
        if (tops[s] > HIGHEST_SUBWOOFER_HZ)
            continue;
        const int top_hz = 10 * (int)ceil(fmax(tops[s], 2 * LOWEST_HZ) / 10);
        const bool has_channel =
            is_named(speaker, "lfe") || (!has_lfe && others >= SURROUND_SPEAKERS);
        has_lfe |= has_channel;
        speaker->role = has_channel ? UR_ROLE_MAIN : UR_ROLE_SUPPORT;
        speaker->band[0] = LOWEST_HZ;
        speaker->band[1] = top_hz;
        ur_note(notes,
                has_channel
                    ? _("Loudspeaker %zu plays the LFE channel, and helps the others up to %d Hz.")
                    : _("Loudspeaker %zu is a subwoofer: it helps the others up to %d Hz, and has "
                        "no input of its own. To give it an LFE channel, set its role to main."),
                s + 1, top_hz);
    }
}
