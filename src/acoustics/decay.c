#include "acoustics/decay.h"

#include <math.h>
#include <stdlib.h>

#include "core/decibel.h"
#include "core/median.h"

#define FIRST_INTERVAL_S 0.02
#define LEAST_RANGE_DB 10.0 /* for anything to count as a decay */
#define NOISE_MARGIN_DB                                                                            \
    10.0 /* between the noise floor and the part of the decay that is fitted                       \
          */
#define LATE_RANGE_DB 20.0
#define FLOOR_FALL_DB 2.0
#define FLOOR_R_SQUARED 0.8
enum {
    INTERVALS_IN_10_DB = 5,
    ITERATIONS = 5,
    NOISE_PARTS = 7,
    FLOOR_PARTS = 10,
    FIT_POINTS = 2000
};

typedef struct {
    double count, x, y, xx, xy, yy;
} Regression;

/* Level in dB against time in samples. */
typedef struct {
    double start, slope;
} Line;

static void add_point(Regression *sums, double x, double y)
{
    *sums = (Regression){sums->count + 1,  sums->x + x,      sums->y + y,
                         sums->xx + x * x, sums->xy + x * y, sums->yy + y * y};
}

static Line fit_line(const Regression *s)
{
    const double slope = (s->count * s->xy - s->x * s->y) / (s->count * s->xx - s->x * s->x);
    return (Line){(s->y - slope * s->x) / s->count, slope};
}

static double r_squared(const Regression *s)
{
    return fit_line(s).slope * (s->count * s->xy - s->x * s->y) / (s->count * s->yy - s->y * s->y);
}

static double mean_level(const double *remaining, size_t from, size_t to)
{
    return ur_db_from_power(MAX(remaining[from] - remaining[to], 1e-100) / (double)(to - from));
}

/* The median over several segments, so that a fade-out or a transient does not bias it. */
static double noise_level(const double *remaining, size_t from, size_t to)
{
    const size_t part = (to - from) / NOISE_PARTS;
    if (part == 0)
        return mean_level(remaining, from, to);
    double levels[NOISE_PARTS];
    for (size_t i = 0; i < NOISE_PARTS; i++)
        levels[i] = mean_level(remaining, from + i * part, from + (i + 1) * part);
    return ur_median(levels, NOISE_PARTS);
}

static size_t loudest_interval(const double *remaining, size_t length, size_t interval)
{
    size_t loudest = 0;
    for (size_t n = interval; n + interval <= length; n += interval)
        if (remaining[n] - remaining[n + interval] >
            remaining[loudest] - remaining[loudest + interval])
            loudest = n;
    return loudest;
}

/* Fits a line to the intervals' mean levels from `from` on, until they stay under `lower_db`. A dip
 * that is short against the time since the arrival is a gap between early reflections, not the end.
 */
static bool fit_envelope(const double *remaining, size_t length, size_t from, size_t interval,
                         double lower_db, Line *line)
{
    Regression sums = {0}, kept = {0};
    size_t last_above = from;
    for (size_t n = from; n + interval <= length; n += interval) {
        const double level = mean_level(remaining, n, n + interval);
        add_point(&sums, (double)n + (double)interval / 2, MAX(level, lower_db - 5));
        if (level >= lower_db) {
            kept = sums;
            last_above = n;
        } else if (n - last_above > MAX(3 * interval, last_above / 4)) {
            break;
        }
    }
    if (kept.count < 2 || !(fit_line(&kept).slope < 0))
        return false;
    *line = fit_line(&kept);
    return true;
}

static size_t time_at(Line line, double level, size_t limit)
{
    return (size_t)CLAMP((level - line.start) / line.slope, 0, (double)limit);
}

/* Refines the late slope and the noise level in turn. */
static void lundeby_iterate(const double *remaining, size_t length, size_t peak, Line *line,
                            double *noise)
{
    const size_t last_tenth = length - MAX(length / 10, 1);
    for (int i = 0; i < ITERATIONS; i++) {
        *noise =
            noise_level(remaining, time_at(*line, *noise - NOISE_MARGIN_DB, last_tenth), length);
        const double lower = *noise + NOISE_MARGIN_DB / 2;
        const double interval = CLAMP(-10 / line->slope / INTERVALS_IN_10_DB, 1, (double)length);
        const size_t from = MAX(peak, time_at(*line, lower + LATE_RANGE_DB, length));
        if (!fit_envelope(remaining, length, from, (size_t)interval, lower, line))
            return;
    }
}

/* A floor that itself falls steadily is a second, slower slope. Its last part is left out, since a
 * fade-out looks the same. */
static bool floor_falls(const double *remaining, size_t from, size_t length, Line *line)
{
    const size_t to = length - length / 6, part = (to - MIN(from, to)) / FLOOR_PARTS;
    if (part == 0)
        return false;
    Regression sums = {0};
    for (size_t n = from; sums.count < FLOOR_PARTS; n += part)
        add_point(&sums, (double)n + (double)part / 2, mean_level(remaining, n, n + part));
    const double fall = -fit_line(&sums).slope * (double)(to - from);
    if (!(fall > FLOOR_FALL_DB && r_squared(&sums) > FLOOR_R_SQUARED))
        return false;
    *line = fit_line(&sums);
    return true;
}

static void extrapolate_tail(UrDecay *decay, Line line, double noise_db)
{
    const size_t length = decay->length, floor = time_at(line, noise_db - NOISE_MARGIN_DB, length);
    decay->ends_early = floor == length;
    if (!decay->was_faded && floor_falls(decay->remaining, floor, length, &line)) {
        decay->ends_early = true;
        noise_db = -INFINITY;
    }
    decay->noise = pow(10, noise_db / 10);
    if (decay->ends_early) {
        /* What looked like noise is partly, or wholly, the decay itself. */
        const double decaying = pow(10, (line.start + line.slope * 0.95 * (double)length) / 10);
        decay->noise = decay->noise > 2 * decaying ? decay->noise - decaying : 0;
    }
    decay->cut = decay->noise > 0 ? time_at(line, ur_db_from_power(decay->noise), length) : length;
    decay->tail_rate = -line.slope * G_LN10 / 10;
    decay->tail = pow(10, (line.start + line.slope * (double)decay->cut) / 10) / decay->tail_rate;
}

static bool separate_noise(UrDecay *decay, int rate)
{
    const size_t length = decay->length;
    const double *remaining = decay->remaining;
    size_t interval = CLAMP((size_t)(FIRST_INTERVAL_S * rate), 1, MAX(length / 10, 1));
    double noise = noise_level(remaining, length - MAX(length / 10, 1), length);
    const size_t peak = loudest_interval(remaining, length, interval);
    const double range = mean_level(remaining, peak, peak + interval) - noise;
    if (range < LEAST_RANGE_DB)
        return false;

    const double lower = noise + MIN(NOISE_MARGIN_DB, range / 2);
    Line line;
    if (fit_envelope(remaining, length, peak, interval, lower, &line)) {
        lundeby_iterate(remaining, length, peak, &line, &noise);
        extrapolate_tail(decay, line, noise);
    } else {
        /* Everything happens within one interval. */
        decay->cut = MIN(peak + 2 * interval, length);
        decay->noise = pow(10, noise / 10);
        decay->tail = decay->noise * (double)interval;
        decay->tail_rate = 1 / (double)interval;
    }
    return decay->cut > 0 && ur_decay_level(decay, decay->cut) < -LEAST_RANGE_DB;
}

UrDecay *ur_decay_new_faded(const float *samples, size_t length, int rate, bool was_faded)
{
    if (length < 2)
        return NULL;
    g_autoptr(UrDecay) decay = g_new0(UrDecay, 1);
    decay->length = length;
    decay->remaining = g_new(double, length + 1);
    decay->remaining[length] = 0;
    for (size_t n = length; n-- > 0;)
        decay->remaining[n] = decay->remaining[n + 1] + (double)samples[n] * samples[n];
    decay->was_faded = was_faded;
    return separate_noise(decay, rate) ? g_steal_pointer(&decay) : NULL;
}

UrDecay *ur_decay_new(const float *samples, size_t length, int rate)
{
    return ur_decay_new_faded(samples, length, rate, false);
}

void ur_decay_free(UrDecay *decay)
{
    if (decay)
        g_free(decay->remaining);
    g_free(decay);
}

void ur_decay_keep_noise(UrDecay *decay)
{
    decay->cut = decay->length - 1;
    decay->noise = 0;
    decay->tail = decay->remaining[decay->cut];
    decay->tail_rate = 1;
}

double ur_decay_energy(const UrDecay *decay, size_t sample)
{
    if (sample >= decay->cut)
        return decay->tail * exp(-decay->tail_rate * (double)(sample - decay->cut));
    const double measured = decay->remaining[sample] - decay->remaining[decay->cut] -
                            decay->noise * (double)(decay->cut - sample);
    return MAX(measured, 0) + decay->tail;
}

double ur_decay_level(const UrDecay *decay, size_t sample)
{
    return ur_db_from_power(ur_decay_energy(decay, sample) / ur_decay_energy(decay, 0));
}

double ur_decay_centre(const UrDecay *decay)
{
    double moment = decay->tail / decay->tail_rate;
    for (size_t n = 1; n < decay->cut; n++)
        moment += ur_decay_energy(decay, n);
    return moment / ur_decay_energy(decay, 0);
}

static size_t first_below(const UrDecay *decay, size_t from, double level_db)
{
    const double energy = ur_decay_energy(decay, 0) * pow(10, level_db / 10);
    while (from < decay->cut && ur_decay_energy(decay, from) > energy)
        from++;
    return from;
}

bool ur_decay_fit(const UrDecay *decay, double upper_db, double lower_db, UrDecayFit *fit)
{
    const size_t from = first_below(decay, 0, upper_db), to = first_below(decay, from, lower_db);
    if (to >= decay->cut || to < from + 3)
        return false;
    Regression s = {0};
    for (size_t n = from; n < to; n += MAX((to - from) / FIT_POINTS, 1))
        add_point(&s, (double)(n - from), ur_decay_level(decay, n));
    const double slope = fit_line(&s).slope;
    *fit = (UrDecayFit){-60 / slope, fit_line(&s).start - slope * (double)from, 1 - r_squared(&s)};
    /* Between two isolated reflections the curve is flat; a fall of under 1 dB is no decay. */
    return -slope * (double)(to - from) > 1;
}
