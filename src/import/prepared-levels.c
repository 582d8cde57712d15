#include "import/prepared-levels.h"

#include <glib/gi18n.h>

#include "core/butterworth.h"
#include "core/decibel.h"
#include "core/number.h"
#include "scene/derived.h"

/* Allows for rounding to 16 bits. */
#define SAME_PEAK_RATIO 1.0003
/* A smaller common peak may come from a symmetric layout. */
#define LEAST_USUAL_PEAK 0.49
#define OTHER_DISTANCE_RATIO 1.03
#define LATE_FROM_S 0.04
#define LATE_TO_S 0.15
#define LEAST_LATE_SHARE 1e-3
#define BASS_HZ 150.0
#define SUBWOOFER_BASS_SHARE 0.6

enum { BASS_ORDER = 4 };

/* Of the file if `by_file`, or else of the pair's channel. 0 if a shot is clipped. */
static double peak_of(const UrShot *shot, bool by_file)
{
    return shot->verdict == UR_SHOT_CLIPPED ? 0 : by_file ? shot->file_peak : shot->peak;
}

/* For each present pair, the first one whose level is still tied to its own. */
static size_t leader_of(const UrRecordings *recordings, size_t pair, bool by_file)
{
    for (size_t other = 0; by_file && other < pair; other++)
        if (recordings->present[other] && g_str_equal(recordings->pairs[other].take->shots[0].file,
                                                      recordings->pairs[pair].take->shots[0].file))
            return other;
    return pair;
}

static bool is_normalised(const UrScene *scene, const UrRecordings *recordings, bool by_file)
{
    double low = INFINITY, high = 0, near = INFINITY, far = 0;
    size_t leaders = 0;
    for (size_t pair = 0; pair < recordings->pair_count && !(high > SAME_PEAK_RATIO * low);
         pair++) {
        const UrPairReport *report = &recordings->pairs[pair];
        if (!recordings->present[pair] || leader_of(recordings, pair, by_file) != pair)
            continue;
        leaders++;
        for (const UrShot *shot = report->take->shots;
             shot < report->take->shots + report->take->shot_count; shot++) {
            low = shot->used ? fmin(low, peak_of(shot, by_file)) : low;
            high = shot->used ? fmax(high, peak_of(shot, by_file)) : high;
        }
        near = fmin(near, ur_scene_arrival(scene, report->speaker, report->microphone));
        far = fmax(far, ur_scene_arrival(scene, report->speaker, report->microphone));
    }
    return leaders > 1 && low > 0 && high <= SAME_PEAK_RATIO * low &&
           ((low >= LEAST_USUAL_PEAK && high <= 1) ||
            (!by_file && far > OTHER_DISTANCE_RATIO * near));
}

/* Summed over pairs whose levels are tied. */
typedef struct {
    double whole, late, late_bass;
    double direct; /* its energy, allowing for distance */
    double count;
} Energies;

static void add_energies(Energies *sum, const UrRecordings *recordings, size_t pair)
{
    const UrSignals *responses = recordings->responses;
    const size_t to = MIN(responses->length, (size_t)(LATE_TO_S * responses->rate));
    const size_t from = MIN(to, (size_t)(LATE_FROM_S * responses->rate));
    g_autofree float *samples =
        g_memdup2(ur_signals_channel(responses, pair), to * sizeof *samples);
    sum->whole += ur_energy(samples, to);
    sum->late += ur_energy(samples + from, to - from);
    const UrButterworth lowpass = ur_butterworth_lowpass(BASS_ORDER, BASS_HZ, responses->rate);
    ur_butterworth_apply(&lowpass, samples, to);
    sum->late_bass += ur_energy(samples + from, to - from);
    sum->direct += pow(ur_amplitude_from_db(recordings->pairs[pair].level_db), 2);
    sum->count++;
}

static bool is_subwoofer(const Energies *energies)
{
    return energies->late_bass > SUBWOOFER_BASS_SHARE * energies->late;
}

/* In dB for each leader, with a mean of 0. A subwoofer is matched to the others' bass. In a room
 * with next to no reverberation, the direct sounds are made to fall with distance instead. */
static double *estimate_gains(const Energies *sums, size_t pairs)
{
    bool reverberates = true;
    double bass_share = 0, mains = 0, mean = 0, leaders = 0;
    for (const Energies *sum = sums; sum < sums + pairs; sum++) {
        if (sum->count == 0)
            continue;
        reverberates &= sum->late > LEAST_LATE_SHARE * sum->whole;
        if (reverberates && !is_subwoofer(sum)) {
            bass_share += sum->late_bass / sum->late;
            mains++;
        }
    }
    double *gains = g_new0(double, pairs);
    for (size_t i = 0; i < pairs; i++) {
        if (sums[i].count == 0)
            continue;
        const double energy = !reverberates ? sums[i].direct
                              : is_subwoofer(&sums[i]) && bass_share > 0
                                  ? sums[i].late_bass * mains / bass_share
                                  : sums[i].late;
        gains[i] = -ur_db_from_power(energy / sums[i].count);
        mean += gains[i];
        leaders++;
    }
    for (size_t i = 0; i < pairs; i++)
        gains[i] = round(100 * (gains[i] - mean / leaders)) / 100;
    return gains;
}

void ur_import_tune_levels(UrImported *imported)
{
    const UrRecordings *recordings = imported->recordings;
    const UrScene *scene = imported->scene;
    const bool by_file = !is_normalised(scene, recordings, false);
    if (by_file && !is_normalised(scene, recordings, true))
        return;

    g_autofree Energies *sums = g_new0(Energies, recordings->pair_count);
    for (size_t pair = 0; pair < recordings->pair_count; pair++)
        if (recordings->present[pair])
            add_energies(&sums[leader_of(recordings, pair, by_file)], recordings, pair);
    g_autofree double *gains = estimate_gains(sums, recordings->pair_count);
    double largest = 0;
    for (size_t pair = 0; pair < recordings->pair_count; pair++) {
        const UrPairReport *report = &recordings->pairs[pair];
        if (!recordings->present[pair])
            continue;
        const double gain = gains[leader_of(recordings, pair, by_file)];
        ur_scene_find_measurement(scene, report->speaker, report->microphone)->gain_db += gain;
        largest = fmax(largest, fabs(gain));
    }
    ur_import_note(imported->warnings,
                   _("The recordings were normalised one by one, so their levels are lost. Gains "
                     "of up to %s dB estimate them, as if all loudspeakers played equally loud."),
                   ur_number_fixed(largest, 1).text);
    if (scene->points.speaker_count > 1)
        ur_import_note(imported->warnings,
                       _("No score can check those gains. An error of 1 dB lets one loudspeaker "
                         "cancel another’s sound by only 18 dB. If you can, export the responses "
                         "again with one gain for all."));
}
