/* The causal filters, one for each loudspeaker, with the least weighted squared error in a set of
 * outputs: a Wiener–Hopf problem, solved by preconditioned conjugate gradients. Signals are
 * complex. Spectra have the problem's `size` bins, in the order that the FFT gives them. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

#include "core/progress.h"

typedef struct {
    size_t speakers;
    const size_t *first; /* for each: its filter is zero before this tap */
    size_t taps;
    size_t size;  /* of the transform: at least `taps` plus the longest response */
    size_t early; /* samples of an output whose error may count for less; at most `size` */
} UrWienerHopfShape;

/* One output: the sum of each filter convolved with its response. The cost grows by `weight` times
 * Σ (1 - discount) |output|² - 2 Re Σ conj(target) output. With no discount that is the squared
 * error, but for a constant. */
typedef struct {
    const float complex *const *responses; /* for each loudspeaker; NULL for silence */
    const size_t *lengths;
    float weight;
    const float *discount;       /* for each early sample, below 1; or NULL */
    const float complex *target; /* a spectrum, or NULL for silence */
} UrWienerHopfRow;

typedef struct UrWienerHopf UrWienerHopf;

UrWienerHopf *ur_wiener_hopf_new(const UrWienerHopfShape *shape);
void ur_wiener_hopf_free(UrWienerHopf *self);

void ur_wiener_hopf_add_row(UrWienerHopf *self, const UrWienerHopfRow *row);
/* Adds the mean over the bins of weight |H|² for one loudspeaker. Each needs some in every bin. */
void ur_wiener_hopf_add_penalty(UrWienerHopf *self, size_t speaker, const float *weight);
/* Turns penalty weight |H|² into weight |H - rest|², given `weighted` = weight × rest. */
void ur_wiener_hopf_centre_penalty(UrWienerHopf *self, size_t speaker,
                                   const float complex *weighted);
/* Scales all targets so far, and the solution with them. */
void ur_wiener_hopf_scale(UrWienerHopf *self, const float *gain);

/* All that was added before this call is what ur_wiener_hopf_power measures. */
void ur_wiener_hopf_mark(UrWienerHopf *self);
/* For each bin, the weighted power of those outputs and penalties under the solution. */
void ur_wiener_hopf_power(UrWienerHopf *self, float *power);

/* Goes on from the last solution, for at most `steps`, or until a few steps together lower the
 * cost by less than `tolerance` times the output's weighted energy. */
void ur_wiener_hopf_solve(UrWienerHopf *self, size_t steps, double tolerance,
                          const UrProgress *progress);
const float complex *ur_wiener_hopf_filter(const UrWienerHopf *self, size_t speaker);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrWienerHopf, ur_wiener_hopf_free)
