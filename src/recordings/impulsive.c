#include "recordings/impulsive.h"

#include <glib.h>
#include <math.h>

#include "acoustics/preparation.h"
#include "core/median.h"
#include "core/signals.h"

/* An exponential decay takes this long from 10% to 75% of its energy only if its T60 is 13 s. */
#define LONGEST_BULK_S 1.2
#define BULK_FROM 0.1
#define BULK_TO 0.75
#define SHORTEST_JUDGED_S 0.2
#define BLOCK_S 0.01
/* Ratios of power that steady noise stays under: of the first half to the last quarter, the
 * tallest sample to the mean, and the loudest block to the median. */
#define LEAST_FALL 4.0
#define LEAST_CREST 60.0
#define LEAST_RISE 20.0

/* Each block's energy about the mean, since an offset is no sound. */
static double *block_energies(const float *samples, size_t block, size_t count)
{
    double *energies = g_new0(double, count);
    for (size_t i = 0; i < count; i++) {
        double sum = 0, squares = 0;
        for (size_t n = i * block; n < (i + 1) * block; n++) {
            const double sample = isfinite(samples[n]) ? samples[n] : 0;
            sum += sample;
            squares += sample * sample;
        }
        energies[i] = fmax(squares - sum * sum / (double)block, 0);
    }
    return energies;
}

bool ur_is_impulsive(const float *samples, size_t length, int rate)
{
    const size_t block = MAX((size_t)(BLOCK_S * rate), 2), count = length / block;
    if ((double)length < SHORTEST_JUDGED_S * rate || count == 0)
        return true;
    g_autofree double *energies = block_energies(samples, block, count);
    double total = 0, loudest = 0, sum = 0, bulk = 0;
    for (size_t i = 0; i < count; i++) {
        total += energies[i];
        loudest = fmax(loudest, energies[i]);
    }
    for (size_t i = 0; i < count && sum < BULK_TO * total; i++) {
        sum += energies[i];
        bulk += sum > BULK_FROM * total ? BLOCK_S : 0;
    }

    if (bulk > LONGEST_BULK_S)
        return false;
    const size_t part = count / 4;
    double first = 0, last = 0;
    for (size_t i = 0; i < part; i++) {
        first += energies[i] + energies[part + i];
        last += 2 * energies[count - 1 - i];
    }
    const double peak = samples[ur_peak_index(samples, length)] - ur_find_offset(samples, length);
    return first >= LEAST_FALL * last || peak * peak * (double)length >= LEAST_CREST * total ||
           loudest >= LEAST_RISE * ur_median(energies, count);
}
