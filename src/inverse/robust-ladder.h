/* Rungs at even steps of pitch across the bins of a spectrum, for what changes slowly with
 * frequency. Each rung owns a triangle of bins that reaches its neighbours; the triangles sum to
 * one. */
#pragma once

#include <stddef.h>

enum { UR_MAX_RUNGS = 96 };

typedef struct {
    size_t count;
    size_t bins[UR_MAX_RUNGS]; /* ascending, from 0 to the last bin */
    double bin_hz;
} UrLadder;

/* `size` is that of the transform. Rungs are at least `min_step_hz` apart. */
UrLadder ur_ladder(size_t size, int rate, double octaves, double min_step_hz);

static inline double ur_ladder_hz(const UrLadder *ladder, size_t rung)
{
    return (double)ladder->bins[rung] * ladder->bin_hz;
}

/* From a value in each bin to the mean under each rung's triangle, and back along straight lines.
 */
void ur_ladder_gather(const UrLadder *ladder, const float *by_bin, double *by_rung);
void ur_ladder_spread(const UrLadder *ladder, const double *by_rung, float *by_bin);
