#include "inverse/robust-ladder.h"

#include <math.h>

#include "core/fft.h"

UrLadder ur_ladder(size_t size, int rate, double octaves, double min_step_hz)
{
    UrLadder ladder = {.count = 1, .bin_hz = rate / (double)size};
    const size_t last = ur_fft_bins(size) - 1;
    const double min_step = fmax(2, min_step_hz / ladder.bin_hz);
    double bin = 0;
    while (ladder.count < UR_MAX_RUNGS - 1) {
        const double step = fmax(min_step, bin * (exp2(octaves) - 1));
        bin += step;
        if (bin + step / 2 >= (double)last)
            break;
        ladder.bins[ladder.count++] = (size_t)bin;
    }
    ladder.bins[ladder.count++] = last;
    return ladder;
}

void ur_ladder_gather(const UrLadder *ladder, const float *by_bin, double *by_rung)
{
    double sum = 0, weight = 0;
    for (size_t rung = 0; rung + 1 < ladder->count; rung++) {
        const float *values = by_bin + ladder->bins[rung];
        const int width = (int)(ladder->bins[rung + 1] - ladder->bins[rung]);
        double whole = 0, moment = 0;
        for (int k = 0; k < width; k++) {
            whole += values[k];
            moment += values[k] * (float)k;
        }
        const double rising = moment / width;
        by_rung[rung] = (sum + whole - rising) / (weight + (width + 1) / 2.0);
        sum = rising;
        weight = (width - 1) / 2.0;
    }
    const size_t top = ladder->count - 1;
    by_rung[top] = (sum + by_bin[ladder->bins[top]]) / (weight + 1);
}

void ur_ladder_spread(const UrLadder *ladder, const double *by_rung, float *by_bin)
{
    for (size_t rung = 0; rung + 1 < ladder->count; rung++) {
        float *values = by_bin + ladder->bins[rung];
        const int width = (int)(ladder->bins[rung + 1] - ladder->bins[rung]);
        const float start = (float)by_rung[rung];
        const float slope = (float)((by_rung[rung + 1] - by_rung[rung]) / width);
        for (int k = 0; k < width; k++)
            values[k] = start + slope * (float)k;
    }
    by_bin[ladder->bins[ladder->count - 1]] = (float)by_rung[ladder->count - 1];
}
