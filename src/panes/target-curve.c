#include "panes/target-curve.h"

#include "causal/tone-curve.h"
#include "core/decibel.h"
#include "study/target.h"

/* The mean power of a curve in dB over so many octaves around a frequency. */
static double level_around(const UrSeries *series, double hz, double octaves)
{
    const size_t first = ur_series_rank(series, hz * exp2(-octaves / 2));
    const size_t end = ur_series_rank(series, hz * exp2(octaves / 2));
    double power = 0;
    for (size_t n = first; n < end; n++)
        power += pow(10, ur_series_y(series, n) / 10);
    return ur_db_from_power(power / (double)(end - first));
}

/* Smoothed over about half an octave. Several widths together leave no steps beside a peak. */
static double room_tone(const UrSeries *before, double hz)
{
    return (level_around(before, hz, 0.25) + level_around(before, hz, 0.5) +
            level_around(before, hz, 0.75)) /
           3;
}

static double mean_level(const UrSeries *series, UrOctaveSet octaves)
{
    double sum = 0, count = 0;
    for (size_t octave = 0; octave < UR_OCTAVE_COUNT; octave++)
        if (ur_octaves_have(octaves, octave)) {
            sum += level_around(series, ur_octave_centre(octave), 1);
            count++;
        }
    return sum / count;
}

UrSeries *ur_series_target(const UrDesign *design, const UrSeries *before, UrOctaveSet octaves)
{
    UrToneTarget target;
    if (!octaves || !ur_tone_target_load(design, &target, NULL))
        return NULL;
    const UrToneCurve curve = {target.count, target.hz, target.db};
    g_autofree double *db = g_new(double, before->count);
    for (size_t n = 0; n < before->count; n++)
        db[n] = ur_tone_curve_db(&curve, before->x[n]) +
                (target.tone == UR_TONE_ROOM ? room_tone(before, before->x[n]) : 0);
    UrSeries *shape = ur_series_new_points(before->x, db, before->count);
    const double offset = mean_level(before, octaves) - mean_level(shape, octaves);
    ur_series_free(shape);
    for (size_t n = 0; n < before->count; n++)
        db[n] += offset;
    return ur_series_new_points(before->x, db, before->count);
}
