#include "scoring/listening.h"

#include <glib.h>

#include "core/decibel.h"
#include "scoring/octave-bank.h"

#define USEFUL_AFTER_S 0.05
#define USUAL_LOW_HZ 125.0
#define USUAL_HIGH_HZ 8000.0
#define HIGHEST_EDGE_OF_RATE 0.45
#define RATIO_LIMIT_DB 120.0
#define APPARENT_SNR_LIMIT_DB 15.0
#define TRANSMISSION_ROUNDING 1e-4

/* An octave this far below the strong ones holds little but what its filter lets in from them. */
#define SILENT_BELOW_DB 30.0
/* From the first half of a response to the second, noise falls by less than the one, while sound
 * that dies away within the recording falls by more than the other. */
#define NOISE_FALL_DB 3.0
#define DECAY_FALL_DB 10.0

enum { EARLY, USEFUL, LATE, SECOND_HALF };

static const UrListeningGains no_gains = {NAN, NAN, NAN, NAN};

double ur_octave_centre(size_t octave)
{
    static const double centres[UR_OCTAVE_COUNT] = {31.5, 63,   125,  250,  500,
                                                    1000, 2000, 4000, 8000, 16000};
    return centres[octave];
}

static UrOctaveSet centred_in(int rate, double low_hz, double high_hz)
{
    UrOctaveSet set = 0;
    for (size_t octave = 0; octave < UR_OCTAVE_COUNT; octave++) {
        const double centre = ur_octave_centre(octave);
        if (centre >= low_hz && centre <= high_hz && centre * G_SQRT2 < HIGHEST_EDGE_OF_RATE * rate)
            set |= 1U << octave;
    }
    return set;
}

UrOctaveSet ur_octaves_scored(int rate, const double band_hz[2])
{
    if (!band_hz || isnan(band_hz[0]))
        return centred_in(rate, USUAL_LOW_HZ, USUAL_HIGH_HZ);
    const UrOctaveSet set = centred_in(rate, band_hz[0], band_hz[1]);
    const double middle = sqrt(band_hz[0] * band_hz[1]);
    return set ? set : centred_in(rate, middle / G_SQRT2, middle * G_SQRT2);
}

static double limited_db(double numerator, double denominator, double limit_db)
{
    const double db = ur_db_from_power(numerator / denominator);
    return CLAMP(db, -limit_db, limit_db);
}

/* From the response alone: no noise and no masking. */
static double transmission_index(const double *depths)
{
    double sum = 0;
    for (size_t m = 0; m < UR_MODULATION_COUNT; m++)
        sum += limited_db(depths[m], 1 - depths[m], APPARENT_SNR_LIMIT_DB);
    return (sum / UR_MODULATION_COUNT + APPARENT_SNR_LIMIT_DB) / (2 * APPARENT_SNR_LIMIT_DB);
}

static UrOctaveScore score_octave(const UrOctaveEnergy *energy)
{
    const double *spans = energy->spans;
    const double rest = spans[EARLY] + spans[LATE] + spans[SECOND_HALF];
    const double total = spans[USEFUL] + rest;
    if (!(total > 0))
        return (UrOctaveScore){NAN, NAN, NAN, NAN};
    return (UrOctaveScore){
        limited_db(spans[USEFUL], rest, RATIO_LIMIT_DB), transmission_index(energy->modulation),
        limited_db(spans[EARLY], total, RATIO_LIMIT_DB), ur_db_from_power(total)};
}

static size_t nearest_sample(double position, size_t length)
{
    return position > 0 ? (size_t)lrint(MIN(position, (double)length)) : 0;
}

/* `energies` starts as zeros, and has an item for every octave. */
static UrHeard hear(const float *samples, size_t length, double due, int rate, UrOctaveSet octaves,
                    UrOctaveEnergy *energies)
{
    const size_t last = nearest_sample(due + USEFUL_AFTER_S * rate, length);
    const size_t splits[] = {nearest_sample(due - UR_HEAD_START_S * rate, length), last,
                             MAX(last, nearest_sample((due + (double)length) / 2, length))};
    size_t chosen[UR_OCTAVE_COUNT], count = 0;
    double centres[UR_OCTAVE_COUNT];
    for (size_t octave = 0; octave < UR_OCTAVE_COUNT; octave++)
        if (ur_octaves_have(octaves, octave)) {
            chosen[count] = octave;
            centres[count++] = ur_octave_centre(octave);
        }
    UrOctaveEnergy found[UR_OCTAVE_COUNT];
    for (size_t first = 0; first < count; first += UR_BANK_OCTAVES)
        ur_octave_energies(samples, length, rate, centres + first,
                           MIN(count - first, UR_BANK_OCTAVES), splits, found + first);
    for (size_t i = 0; i < count; i++)
        energies[chosen[i]] = found[i];

    UrHeard heard = {0};
    for (size_t octave = 0; octave < UR_OCTAVE_COUNT; octave++) {
        heard.octaves[octave] = score_octave(&energies[octave]);
        if (!isnan(heard.octaves[octave].level_db))
            heard.audible |= 1U << octave;
    }
    return heard;
}

/* Where no octave dies away, the response is merely short for its room. */
static UrOctaveSet only_noise(const UrOctaveEnergy *energies)
{
    UrOctaveSet steady = 0;
    bool any_decays = false;
    for (size_t octave = 0; octave < UR_OCTAVE_COUNT; octave++) {
        const double *spans = energies[octave].spans;
        const double fall = ur_db_from_power((spans[USEFUL] + spans[LATE]) / spans[SECOND_HALF]);
        steady |= fall < NOISE_FALL_DB ? 1U << octave : 0;
        any_decays |= fall > DECAY_FALL_DB;
    }
    return any_decays ? steady : 0;
}

/* Levels are per hertz. The second strongest is the yardstick, as one may be a room's resonance. */
static UrOctaveSet too_weak(const UrHeard *heard)
{
    double densities[UR_OCTAVE_COUNT], strongest = -INFINITY, second = -INFINITY;
    for (size_t octave = 0; octave < UR_OCTAVE_COUNT; octave++) {
        densities[octave] =
            heard->octaves[octave].level_db - ur_db_from_power(ur_octave_centre(octave));
        if (ur_octaves_have(heard->audible, octave)) {
            second = fmax(second, fmin(strongest, densities[octave]));
            strongest = fmax(strongest, densities[octave]);
        }
    }
    UrOctaveSet weak = 0;
    for (size_t octave = 0; octave < UR_OCTAVE_COUNT; octave++)
        weak |= densities[octave] < second - SILENT_BELOW_DB ? 1U << octave : 0;
    return weak;
}

UrHeard ur_heard_before(const float *samples, size_t length, double arrival, int rate)
{
    UrOctaveEnergy energies[UR_OCTAVE_COUNT] = {0};
    UrHeard heard = hear(samples, length, arrival, rate, centred_in(rate, 0, INFINITY), energies);
    heard.audible &= ~only_noise(energies);
    heard.audible &= ~too_weak(&heard);
    return heard;
}

UrHeard ur_heard_after(const float *samples, size_t length, double due, int rate,
                       UrOctaveSet octaves)
{
    UrOctaveEnergy energies[UR_OCTAVE_COUNT] = {0};
    return hear(samples, length, due, rate, octaves, energies);
}

typedef struct {
    UrListeningGains sum;
    double count;
} Mean;

static void add_to_mean(Mean *mean, UrListeningGains gains)
{
    if (isnan(gains.clarity_gain_db))
        return;
    mean->sum.clarity_gain_db += gains.clarity_gain_db;
    mean->sum.transmission_gain += gains.transmission_gain;
    mean->sum.lead_in_db += gains.lead_in_db;
    mean->sum.level_gain_db += gains.level_gain_db;
    mean->count++;
}

static UrListeningGains mean_gains(Mean mean)
{
    if (mean.count == 0)
        return no_gains;
    return (UrListeningGains){
        mean.sum.clarity_gain_db / mean.count, mean.sum.transmission_gain / mean.count,
        mean.sum.lead_in_db / mean.count, mean.sum.level_gain_db / mean.count};
}

UrListening ur_listening_compare(const UrHeard *before, const UrHeard *after, UrOctaveSet octaves)
{
    UrListening listening = {.counted = octaves & before->audible & after->audible,
                             .left_out = octaves & ~before->audible};
    Mean mean = {0};
    double worst_lead_in = NAN;
    for (size_t octave = 0; octave < UR_OCTAVE_COUNT; octave++) {
        const UrOctaveScore *plain = &before->octaves[octave], *filtered = &after->octaves[octave];
        UrListeningGains *gains = &listening.octaves[octave];
        *gains = no_gains;
        if (ur_octaves_have(listening.counted, octave))
            *gains = (UrListeningGains){filtered->clarity_db - plain->clarity_db,
                                        filtered->transmission - plain->transmission,
                                        filtered->lead_in_db, filtered->level_db - plain->level_db};
        add_to_mean(&mean, *gains);
        worst_lead_in = fmax(worst_lead_in, gains->lead_in_db);
    }
    listening.total = mean_gains(mean);
    listening.total.lead_in_db = worst_lead_in;
    return listening;
}

UrListening ur_listening_mean(const UrListening *rows, size_t count)
{
    UrListening listening = {0};
    Mean total = {0}, octaves[UR_OCTAVE_COUNT] = {0};
    for (size_t row = 0; row < count; row++) {
        listening.counted |= rows[row].counted;
        listening.left_out |= rows[row].left_out;
        add_to_mean(&total, rows[row].total);
        for (size_t octave = 0; octave < UR_OCTAVE_COUNT; octave++)
            add_to_mean(&octaves[octave], rows[row].octaves[octave]);
    }
    listening.total = mean_gains(total);
    for (size_t octave = 0; octave < UR_OCTAVE_COUNT; octave++)
        listening.octaves[octave] = mean_gains(octaves[octave]);
    return listening;
}

UrVerdict ur_listening_verdict(UrListeningGains gains)
{
    if (isnan(gains.clarity_gain_db))
        return UR_VERDICT_UNKNOWN;
    if (gains.clarity_gain_db < UR_HARMS_BELOW_CLARITY_DB ||
        gains.lead_in_db > UR_HARMS_ABOVE_LEAD_IN_DB)
        return UR_VERDICT_HARMS;
    const bool helps = gains.clarity_gain_db >= UR_HELPS_FROM_CLARITY_DB &&
                       gains.transmission_gain >= -TRANSMISSION_ROUNDING &&
                       gains.lead_in_db <= UR_HELPS_UP_TO_LEAD_IN_DB;
    return helps ? UR_VERDICT_HELPS : UR_VERDICT_LITTLE;
}
