#include "acoustics/sweep-track.h"

#include <stdlib.h>

#include "acoustics/band-envelope.h"
#include "core/decibel.h"
#include "core/median.h"

#define LOWEST_HZ 16.0
#define LEAST_SPAN_S 0.25    /* of a sweep */
#define IMPULSIVE_SHARE 0.15 /* of the energy, within 10 ms */
#define OVER_NOISE 50.0      /* an onset's peak power over its band's median */
#define UNDER_LOUDEST 1e-3
#define ONSET_SHARE 0.125 /* of the peak power */
#define RISE 20.0         /* over the power just before */
#define APART_S 0.3
#define LEAST_COVERAGE 0.6 /* of the bands between a sweep's ends */

enum { PER_OCTAVE = 12, MAX_BANDS = 128, LEAST_BANDS = 16, SEED_STEP = 5 };

typedef struct {
    double hz, tolerance;
    size_t count;
    double times[UR_MAX_SWEEPS];
    double weights[UR_MAX_SWEEPS]; /* 1 for the band's loudest onset, and less for the others */
} Band;

typedef struct {
    size_t count;
    Band bands[MAX_BANDS];
} Onsets;

/* A straight line through the onsets, in time against ur_sweep_scale. */
typedef struct {
    UrSweepLaw law;
    double origin, score;
} Line;

bool ur_is_sustained(const float *samples, size_t length, int rate)
{
    const size_t block = MAX(rate / 100, 1);
    double total = 0, most = 0;
    for (size_t n = 0; n + block <= length; n += block) {
        const double energy = ur_energy(samples + n, block);
        total += energy;
        most = MAX(most, energy);
    }
    return isfinite(total) && most < IMPULSIVE_SHARE * total;
}

static double mean_power(const float *power, size_t from, size_t to)
{
    double sum = 0;
    for (size_t n = from; n < to; n++)
        sum += power[n];
    return sum / (double)MAX(to - from, 1);
}

/* The median of the quieter half, so that a long decay does not count as noise. */
static double noise_power(const float *power, size_t count)
{
    enum { PICKS = 200 };
    double picked[PICKS];
    for (size_t i = 0; i < PICKS; i++)
        picked[i] = power[i * count / PICKS];
    ur_median(picked, PICKS);
    return picked[PICKS / 4] / log(4.0 / 3) * G_LN2;
}

static void find_onsets(const UrSpectra *spectrum, double seconds, Band *band)
{
    /* About the width in which a sweep of some seconds is sharpest. */
    const double width = 0.5 * sqrt(band->hz), blur = 1 / (2 * G_PI * width);
    g_auto(UrEnvelope) envelope = ur_band_envelope(spectrum, band->hz, width);
    const float *power = envelope.power;
    const size_t count = MIN((size_t)(seconds / envelope.step), envelope.count);
    const size_t apart = (size_t)(APART_S / envelope.step) + 1;
    const size_t guard = (size_t)((0.03 + 2 * blur) / envelope.step) + 1;
    const double loudest = power[ur_peak_index(power, count)];
    const double least = MAX(OVER_NOISE * noise_power(power, count), UNDER_LOUDEST * loudest);
    band->tolerance = 0.02 + 1.5 * blur;

    for (size_t n = 0; n < count && band->count < UR_MAX_SWEEPS; n++) {
        if (!(power[n] > least))
            continue;
        size_t peak = n + ur_peak_index(power + n, MIN(apart, count - n)), onset = n;
        while (power[onset] < ONSET_SHARE * power[peak])
            onset++;
        peak = onset + ur_peak_index(power + onset, MIN(apart, count - onset));
        while (power[onset] < ONSET_SHARE * power[peak])
            onset++;
        const size_t before = onset - MIN(onset, guard);
        if (power[peak] > RISE * mean_power(power, before - MIN(before, apart / 2), before)) {
            band->times[band->count] = (double)onset * envelope.step + 1.5 * blur;
            band->weights[band->count++] = 1 + ur_db_from_power(power[peak] / loudest) / 60;
        }
        n = peak + apart / 2;
    }
}

/* The band's onset that lies on the line, or -1. */
static int onset_on(const Line *line, const Band *band, double scale)
{
    const double time = line->origin + line->law.growth * scale;
    for (size_t i = 0; i < band->count; i++)
        if (fabs(band->times[i] - time) < band->tolerance)
            return (int)i;
    return -1;
}

/* Sets the line's band and its score, which is 0 unless it can be a sweep. */
static void score_line(const Onsets *onsets, const double *scales, Line *line)
{
    size_t met[MAX_BANDS], count = 0;
    double score = 0;
    for (size_t b = 0; b < onsets->count; b++) {
        const int i = onset_on(line, &onsets->bands[b], scales[b]);
        if (i >= 0) {
            met[count++] = b;
            score += onsets->bands[b].weights[i];
        }
    }
    line->score = 0;
    if (count < LEAST_BANDS)
        return;
    /* A lone onset beyond either end is chance. */
    size_t first = 0, last = count - 1;
    while (first + 2 < last && met[first + 2] - met[first] > PER_OCTAVE / 2)
        first++;
    while (first + 2 < last && met[last] - met[last - 2] > PER_OCTAVE / 2)
        last--;
    line->law.low_hz = onsets->bands[met[first]].hz;
    line->law.high_hz = onsets->bands[met[last]].hz;
    /* The span of the inner half, which an impulse and a few strays cannot give. */
    const size_t inner = (last - first) / 4;
    const double span =
        fabs(line->law.growth) * (scales[met[last - inner]] - scales[met[first + inner]]);
    if (last - first + 1 >= LEAST_BANDS && span > LEAST_SPAN_S / 2 &&
        span > 4 * onsets->bands[met[(first + last) / 2]].tolerance &&
        (double)(last - first) >= LEAST_COVERAGE * (double)(met[last] - met[first]))
        line->score = score;
}

/* Weighted least squares through the onsets that lie on the line. */
static void refit(const Onsets *onsets, const double *scales, Line *line)
{
    double sum = 0, x = 0, y = 0, xx = 0, xy = 0;
    for (size_t b = 0; b < onsets->count; b++) {
        const Band *band = &onsets->bands[b];
        const int i = onset_on(line, band, scales[b]);
        if (i < 0)
            continue;
        const double weight = 1 / (band->tolerance * band->tolerance);
        sum += weight;
        x += weight * scales[b];
        y += weight * band->times[i];
        xx += weight * scales[b] * scales[b];
        xy += weight * scales[b] * band->times[i];
    }
    Line fitted = *line;
    fitted.law.growth = (sum * xy - x * y) / (sum * xx - x * x);
    fitted.origin = (y - fitted.law.growth * x) / sum;
    score_line(onsets, scales, &fitted);
    if (fitted.score > 0)
        *line = fitted;
}

static void fill_scales(const Onsets *onsets, const UrSweepLaw *law, double *scales)
{
    for (size_t b = 0; b < onsets->count; b++)
        scales[b] = ur_sweep_scale(law, onsets->bands[b].hz);
}

static size_t loudest_onset(const Band *band)
{
    size_t loudest = 0;
    for (size_t i = 1; i < band->count; i++)
        loudest = band->weights[i] > band->weights[loudest] ? i : loudest;
    return loudest;
}

/* Claps in a row begin in all bands at once, and a line may meet them by chance. When a sweep
 * reaches a band, nothing begins in those well below it. */
static bool meets_claps(const Onsets *onsets, const double *scales, const Line *line)
{
    size_t tried = 0, together = 0;
    for (size_t b = 1; b < onsets->count; b++) {
        const int i = onset_on(line, &onsets->bands[b], scales[b]);
        size_t lower = b - 1;
        while (lower > 0 && fabs(line->law.growth) * (scales[b] - scales[lower]) <
                                3 * onsets->bands[lower].tolerance)
            lower--;
        if (i < 0 || lower == 0)
            continue;
        const Line upright = {.origin = onsets->bands[b].times[i]};
        tried++;
        together += onset_on(&upright, &onsets->bands[lower], 0) >= 0;
    }
    return 2 * together >= tried;
}

/* Tries the lines from the loudest onset of some bands to every onset of some higher ones. */
static Line best_line(const Onsets *onsets, bool is_linear)
{
    Line best = {{.is_linear = is_linear}};
    double scales[MAX_BANDS];
    fill_scales(onsets, &best.law, scales);
    for (size_t a = 0; a < onsets->count; a += 2) {
        const Band *low = &onsets->bands[a];
        for (size_t b = a + PER_OCTAVE; b < onsets->count && low->count > 0; b += SEED_STEP)
            for (size_t i = 0; i < onsets->bands[b].count; i++) {
                const double time = low->times[loudest_onset(low)];
                Line line = {
                    {is_linear, (onsets->bands[b].times[i] - time) / (scales[b] - scales[a])}};
                line.origin = time - line.law.growth * scales[a];
                score_line(onsets, scales, &line);
                if (line.score > best.score)
                    best = line;
            }
    }
    for (int round = 0; round < 2 && best.score > 0; round++)
        refit(onsets, scales, &best);
    if (best.score > 0 && meets_claps(onsets, scales, &best))
        best.score = 0;
    return best;
}

/* Harmonics run parallel to an exponential sweep and ahead of it, and may be the louder. */
static Line fundamental_of(const Onsets *onsets, const double *scales, Line line)
{
    for (int order = 2; order <= 3 && !line.law.is_linear; order++) {
        Line later = line;
        later.origin += line.law.growth * log(order);
        score_line(onsets, scales, &later);
        if (later.score > line.score / 2)
            return later;
    }
    return line;
}

/* The best line parallel to `first` that overlaps none of the track's sweeps. */
static Line next_line(const Onsets *onsets, const double *scales, const Line *first,
                      const UrSweepTrack *track)
{
    const UrSweepLaw *law = &first->law;
    const double span = ur_sweep_time(law, law->high_hz) - ur_sweep_time(law, law->low_hz);
    Line best = {0};
    for (size_t b = 0; b < onsets->count; b++)
        for (size_t i = 0; i < onsets->bands[b].count; i++) {
            Line line = {*law, onsets->bands[b].times[i] - law->growth * scales[b]};
            bool overlaps = false;
            for (size_t s = 0; s < track->count; s++)
                overlaps |= fabs(line.origin - track->origins[s]) < 0.9 * span;
            if (!overlaps)
                score_line(onsets, scales, &line);
            if (line.score > best.score)
                best = line;
        }
    return best;
}

static void list_sweeps(const Onsets *onsets, const Line *first, UrSweepTrack *track)
{
    double scales[MAX_BANDS];
    fill_scales(onsets, &first->law, scales);
    *track = (UrSweepTrack){first->law};
    for (Line line = *first; line.score > 0 && track->count < UR_MAX_SWEEPS;
         line = next_line(onsets, scales, first, track)) {
        line = fundamental_of(onsets, scales, line);
        track->origins[track->count++] = line.origin;
        track->law.low_hz = MIN(track->law.low_hz, line.law.low_hz);
        track->law.high_hz = MAX(track->law.high_hz, line.law.high_hz);
    }
    ur_median(track->origins, track->count); /* which sorts them */
}

bool ur_track_sweeps(const float *samples, size_t length, int rate, UrSweepTrack *track)
{
    const double seconds = (double)length / rate;
    if (seconds < LEAST_SPAN_S || !ur_is_sustained(samples, length, rate))
        return false;
    g_autoptr(UrSpectra) spectrum = ur_spectrum_new(samples, length, length + rate / 2, rate);
    g_autofree Onsets *onsets = g_new0(Onsets, 1);
    for (; onsets->count < MAX_BANDS; onsets->count++) {
        Band *band = &onsets->bands[onsets->count];
        band->hz = LOWEST_HZ * exp2((double)onsets->count / PER_OCTAVE);
        if (band->hz > 0.49 * rate)
            break;
        find_onsets(spectrum, seconds, band);
    }
    const Line exponential = best_line(onsets, false), linear = best_line(onsets, true);
    const Line *best = linear.score > exponential.score ? &linear : &exponential;
    if (best->score > 0 && track && best->law.growth < 0)
        *track = (UrSweepTrack){best->law};
    else if (best->score > 0 && track)
        list_sweeps(onsets, best, track);
    return best->score > 0;
}
