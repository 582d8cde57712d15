#include "sweeps/channels.h"

#include "acoustics/excerpt.h"
#include "acoustics/sweep-track.h"
#include "core/decibel.h"
#include "core/median.h"

#define FRAME_S 0.08
#define SOUNDING_DB 20.0 /* under the loudest frame */
#define DRY_DB 0.03      /* the median bend of the level from frame to frame */
#define SAME_GROWTH 0.2
#define EQUAL_SHARE 1e-6 /* of the energy, in the difference */

bool ur_sweep_is_dry(const UrSignals *signals, size_t channel)
{
    const size_t frame = (size_t)(FRAME_S * signals->rate), count = 2 * signals->length / frame;
    g_autofree double *levels = g_new(double, count + 1);
    double loudest = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        g_autoptr(UrSignals) part =
            ur_excerpt_channel(signals, channel, (gint64)(i * frame / 2), frame);
        ur_fade_ends(part->samples, frame, frame / 2, frame / 2);
        levels[i] = ur_db_from_power(ur_energy(part->samples, frame));
        loudest = MAX(loudest, levels[i]);
    }
    g_autofree double *bends = g_new(double, count + 1);
    size_t sounding = 0;
    for (size_t i = 2; i + 2 < count; i++)
        if (MIN(levels[i], MIN(levels[i - 2], levels[i + 2])) > loudest - SOUNDING_DB)
            bends[sounding++] = fabs(levels[i - 2] - 2 * levels[i] + levels[i + 2]);
    return ur_median(bends, sounding) < DRY_DB;
}

/* NaN if the channel holds no sweep. */
static double growth_in(const UrSignals *signals, size_t channel)
{
    UrSweepTrack track;
    return ur_track_sweeps(ur_signals_channel(signals, channel), signals->length, signals->rate,
                           &track)
               ? track.law.growth
               : NAN;
}

int ur_find_loopback(const UrSignals *recording)
{
    int loopback = -1;
    double growth = NAN;
    for (size_t c = 0; c < recording->channels && recording->channels > 1 && isnan(growth); c++) {
        loopback = (int)c;
        growth = ur_sweep_is_dry(recording, c) ? growth_in(recording, c) : NAN;
    }
    for (size_t c = 0; c < recording->channels && !isnan(growth); c++)
        if (!ur_sweep_is_dry(recording, c) &&
            fabs(growth_in(recording, c) / growth - 1) < SAME_GROWTH)
            return loopback;
    return -1;
}

bool ur_channels_are_equal(const UrSignals *signals)
{
    const float *first = signals->samples;
    const double limit = EQUAL_SHARE * ur_energy(first, signals->length);
    for (size_t c = 1; c < signals->channels; c++) {
        const float *other = ur_signals_channel(signals, c);
        double difference = 0;
        for (size_t n = 0; n < signals->length; n++)
            difference += (double)(other[n] - first[n]) * (other[n] - first[n]);
        if (difference > limit)
            return false;
    }
    return signals->channels > 1;
}
