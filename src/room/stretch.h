/* One time segment of a response on the fine grid, which has twice the sample rate, and the two
 * ways to sum the images in it. */
#pragma once

#include "core/progress.h"
#include "room/axis.h"
#include "room/terms.h"

typedef struct {
    const UrImageAxis *axes; /* three */
    double per_metre;        /* fine samples for each metre travelled */
    ptrdiff_t first;         /* counted from emission */
    size_t count;
    const UrProgress *progress;
    const UrTerms *terms; /* NULL for no patterns */
} UrStretch;

/* The distance in metres at which the stretch ends. */
static inline double ur_stretch_reach(const UrStretch *stretch)
{
    return ((double)stretch->first + (double)stretch->count) / stretch->per_metre;
}

/* Image by image. Costs are estimates, in processor cycles. */
void ur_plain_sum(const UrStretch *stretch, float *fine);
/* With `terms`, each channel's samples follow the last one's. Adds the images from `near` up to
 * `far` metres, times `gain`. */
void ur_plain_add_terms(const UrStretch *stretch, double near, double far, float gain, float *fine);
double ur_plain_sum_cost(const UrStretch *stretch);

/* As a convolution over squared distance. The stretch must not start before
 * ur_lattice_earliest(its end), which always lies past emission. */
void ur_lattice_sum(const UrStretch *stretch, float *fine);
void ur_lattice_add_terms(const UrStretch *stretch, float *fine);
double ur_lattice_sum_cost(const UrStretch *stretch);
ptrdiff_t ur_lattice_earliest(ptrdiff_t end);
