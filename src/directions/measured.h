/* A pattern that is known by its impulse responses in many directions. Single images get these.
 * The late sound gets a sum of filters times polynomials of low order, which the lattice can sum.
 *
 * Directions are unit vectors in the transducer's own frame. A spectrum has `size` / 2 + 1 bins at
 * a `rate` that divides the pattern's, and is circular, with time 0 at its first sample. */
#pragma once

#include <complex.h>

#include "core/signals.h"
#include "directions/polynomial.h"

enum {
    UR_LATE_HARMONICS = 9, /* to second order */
    UR_BLENDED = 6,        /* measured directions that make up any other */
    UR_TAPER_RINGING = 48, /* samples, to each side */
};

/* No direction may lie further from a measured one. */
#define UR_WIDEST_GAP_DEGREES 60.0

typedef enum {
    /* One filter for each channel, and a polynomial of levels in each octave. */
    UR_LATE_LEVELS,
    /* A filter for each channel and spherical harmonic. It keeps the phase between channels. */
    UR_LATE_PHASES,
} UrLateForm;

/* What a pattern makes of sound from all sides, at one frequency. */
typedef struct {
    double power;
    double complex harmonics[UR_LATE_HARMONICS]; /* its projection on ur_harmonic */
} UrDiffuseResponse;

struct UrMeasuredPattern {
    UrVector *directions;
    UrSignals *responses; /* directions × channels; each sets in at sample `lead` */
    double *delays;       /* samples by which each comes later than sound at the centre */
    size_t lead;
    double before, after; /* s for which any response reaches around time 0 */

    UrLateForm form;
    UrSignals *late; /* channels × filters, with time 0 at sample `late_lead` */
    size_t late_lead;
    UrPolynomial *levels;       /* channels × UR_BAND_COUNT, for UR_LATE_LEVELS */
    UrDiffuseResponse *diffuse; /* channels × the bins of a late filter */
};

typedef struct {
    const UrVector *directions;
    const UrSignals *responses; /* directions × channels; finite, and not all silent */
    const double *delays;       /* samples to put ahead of each; or NULL */
    double centre;              /* the sample that is time 0, or NaN for the mean onset */
    bool is_scaled;             /* already; otherwise the aim gets 0 dB from 200 Hz to 1 kHz */
    UrLateForm form;
} UrMeasuredSource;

UrMeasuredPattern *ur_measured_pattern_new(const UrMeasuredSource *source);

static inline bool ur_is_ear(const UrTransducer *transducer)
{
    return transducer->measured && transducer->measured->responses->inputs == 2;
}

/* In degrees: how far any direction lies from the nearest of these. */
double ur_widest_gap(const UrVector *directions, size_t count);

/* The nearest measured directions, with weights that sum to one. */
typedef struct {
    size_t directions[UR_BLENDED];
    double weights[UR_BLENDED];
} UrBlend;

UrBlend ur_measured_blend(const UrMeasuredPattern *pattern, UrVector direction);

/* Each multiplies `spectrum`, and returns a delay in seconds that is still to be applied. */
double ur_measured_multiply(const UrMeasuredPattern *pattern, int channel, const UrBlend *blend,
                            int rate, size_t size, float complex *spectrum);
double ur_measured_multiply_late(const UrMeasuredPattern *pattern, int channel, size_t filter,
                                 int rate, size_t size, float complex *spectrum);

UR_DEFINE_SHARED(UrMeasuredPattern, ur_measured_pattern)
