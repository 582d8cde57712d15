#include "sweeps/damage.h"

#include <math.h>
#include <string.h>

#define FLAT_TOP 1e-4F /* of the extreme */
#define UNDER_TOP 0.03F
#define JUMP_OVER_RESIDUAL 12.0
#define JUMP_OVER_SIGNAL 0.05
#define INTERRUPTION_RISE 16.0  /* in power, over the loudest frame of the last 0.2 s */
#define INTERRUPTION_SHARE 1e-3 /* of the sweep's loudest frame */

enum { LEAST_CLIPPED = 8, BLOCK = 2048, ORDER = 16, SIDE = 192, MAX_REPEATED = 16384 };

/* Any waveform spends longer just under its extreme than at it, unless it was clipped. */
static size_t count_at_extreme(const float *samples, size_t length, float sign)
{
    float extreme = 0;
    for (size_t n = 0; n < length; n++)
        extreme = MAX(extreme, sign * samples[n]);
    size_t at = 0, under = 0;
    for (size_t n = 0; n < length; n++) {
        at += sign * samples[n] > extreme * (1 - FLAT_TOP);
        under += sign * samples[n] > extreme * (1 - UNDER_TOP);
    }
    under -= at;
    return at >= LEAST_CLIPPED && at > under && under > 0 ? at : 0;
}

size_t ur_count_clipped(const float *samples, size_t length)
{
    return count_at_extreme(samples, length, 1) + count_at_extreme(samples, length, -1);
}

/* What linear prediction leaves of a block, by Burg's lattice. The first ORDER are not valid. */
static void find_residual(const float *samples, double *forward)
{
    double backward[BLOCK];
    for (size_t n = 0; n < BLOCK; n++)
        forward[n] = backward[n] = samples[n];
    for (size_t order = 1; order <= ORDER; order++) {
        double cross = 0, power = 1e-60;
        for (size_t n = order; n < BLOCK; n++) {
            cross += forward[n] * backward[n - 1];
            power += forward[n] * forward[n] + backward[n - 1] * backward[n - 1];
        }
        const double reflection = -2 * cross / power;
        for (size_t n = BLOCK - 1; n >= order; n--) {
            backward[n] = backward[n - 1] + reflection * forward[n];
            forward[n] += reflection * backward[n - 1];
        }
    }
}

static double side_rms(const double *residual)
{
    double sum = 0;
    for (size_t n = 0; n < SIDE; n++)
        sum += residual[n] * residual[n];
    return sqrt(sum / SIDE);
}

size_t ur_find_jump(const float *samples, size_t from, size_t to)
{
    enum { GUARD = 2 * ORDER, MARGIN = ORDER + SIDE + GUARD };
    for (size_t start = from; start + BLOCK <= to; start += BLOCK - 2 * MARGIN) {
        double residual[BLOCK];
        find_residual(samples + start, residual);
        size_t peak = MARGIN;
        for (size_t n = MARGIN; n < BLOCK - MARGIN; n++)
            peak = fabs(residual[n]) > fabs(residual[peak]) ? n : peak;
        const double size = fabs(residual[peak]);
        const double signal = sqrt(ur_energy(samples + start, BLOCK) / BLOCK);
        const double before = side_rms(residual + peak - GUARD - SIDE);
        if (size > JUMP_OVER_RESIDUAL * before && size > JUMP_OVER_SIGNAL * signal)
            return start + peak;
    }
    return 0;
}

size_t ur_count_repeated(const float *samples, size_t length, size_t jump, size_t *first)
{
    for (size_t count = ORDER; count <= MAX_REPEATED; count++)
        for (size_t n = jump - MIN(jump, ORDER); n <= jump; n++)
            if (count <= n && n + count <= length && samples[n] == samples[n - count] &&
                memcmp(samples + n, samples + n - count, count * sizeof *samples) == 0) {
                *first = n;
                return count;
            }
    return 0;
}

/* Differences stress the treble, where a room decays soonest and is quietest. */
static double treble_energy(const float *samples, size_t count)
{
    double sum = 0;
    for (size_t n = 1; n < count; n++)
        sum += (double)(samples[n] - samples[n - 1]) * (samples[n] - samples[n - 1]);
    return sum;
}

size_t ur_find_interruption(const float *samples, size_t length, size_t begin, size_t end, int rate)
{
    enum { REMEMBERED = 10 };
    const size_t frame = (size_t)rate / 50;
    double recent[REMEMBERED] = {0}, loudest = 0;
    for (size_t n = begin, i = 0; n + frame <= length; n += frame, i++) {
        const double energy = treble_energy(samples + n, frame);
        double before = 0;
        for (size_t k = 0; k < REMEMBERED; k++)
            before = MAX(before, recent[k]);
        if (n < end + frame)
            loudest = MAX(loudest, energy);
        else if (energy > INTERRUPTION_SHARE * loudest && energy > INTERRUPTION_RISE * before)
            return n - frame;
        /* Two frames late, so that a sound that fades in still stands out. */
        if (n >= begin + 2 * frame)
            recent[i % REMEMBERED] = treble_energy(samples + n - 2 * frame, frame);
    }
    return length;
}
