/* The band-limited impulses that give images their fractional delays. Sums are made on a fine grid
 * of twice the rate, where short pulses do, and one long filter then halves the rate. */
#pragma once

#include "room/kernels.h"

enum {
    UR_PULSE_REACH = 32,                 /* of the finished pulse, in samples on each side */
    UR_FINE_MARGIN = 2 * UR_PULSE_REACH, /* the same in fine samples */
    UR_FINE_WIDTH = 16,
    UR_LIST_WIDTH = 64,
};

/* The share of its Nyquist frequency up to which the lattice's grid is exact. */
#define UR_GRID_BAND 0.8

typedef struct {
    UrShape fine; /* places one image on the fine grid */
    /* The lattice places each axis on its grid with `list`, and reads their convolution with
     * `gather`. The spectrum of the first, cubed, undoes that of the second. */
    UrShape list;
    UrShape gather;
    float halving[2 * UR_PULSE_REACH]; /* the finished pulse, midway between samples */
} UrPulses;

const UrPulses *ur_pulses(void);

/* The fine samples that `count` samples need: UR_FINE_MARGIN more at each end. */
static inline size_t ur_fine_count(size_t count)
{
    return 2 * (count + UR_FINE_MARGIN);
}

/* Filters and halves the rate, keeping each pulse's area. */
void ur_halve_rate(const float *fine, size_t count, float *samples);
