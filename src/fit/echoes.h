/* The early response of one pair in one subband, image by image, and its Jacobian. It is the
 * simulator's response, whose lattice convolution is far quicker but has no derivatives. */
#pragma once

#include "fit/problem.h"

/* The Jacobian's rows: the unknowns that one subband of one pair depends on. */
enum {
    UR_BY_AXES = 0, /* for each axis: low wall, high wall, loudspeaker, microphone */
    UR_BY_LOSSES = 12,
    UR_BY_SPEED = UR_BY_LOSSES + UR_WALL_COUNT,
    UR_BY_GAIN,
    UR_BY_LATENCY,
    UR_BY_NEIGHBOURS, /* the losses in the octave below, then in the octave above */
    UR_BY_AIM = UR_BY_NEIGHBOURS + 2 * UR_WALL_COUNT, /* azimuth and elevation */
    UR_BY_DIRECTIVITY = UR_BY_AIM + 2, /* in the octave below, the band's own and the one above */
    UR_BY_COUNT = UR_BY_DIRECTIVITY + 3,
};

typedef struct {
    float complex filter; /* subband, high-pass and a locked source */
    float crossovers[3];  /* the gains of the octave below, the band's own and the octave above */
    float air_relief;     /* the fraction by which air absorbs less than the plan's air_loss */
} UrEchoBin;

/* What stays the same while the unknowns move. */
typedef struct {
    const UrProblem *problem;
    int band;
    size_t size;     /* samples in the circular result */
    double reach;    /* s: later images are left out */
    double air_loss; /* nepers per metre, at the top of the subband */
    UrEchoBin *bins; /* free them */
} UrEchoPlan;

/* For results that hold up to `end` seconds after emission and `ringing` samples after that. */
UrEchoPlan ur_echo_plan(const UrProblem *problem, int band, double end, size_t ringing);

/* Includes the pair's gain and latency. The result comes from core/buffer.h. */
float complex *ur_echoes(const UrEchoPlan *plan, const UrObservation *observation,
                         const double *values);

/* Fills `rows` with buffers of the derivatives, filtered by `source` (by bin), and returns how
 * many. While the neighbours' losses are tied and equal to the band's, its rows include theirs.
 * That the patterns' gains change as points move is left out, being slight beside the change of
 * phase. */
int ur_echo_jacobian(const UrEchoPlan *plan, const UrObservation *observation, const double *values,
                     const float complex *source, float complex *rows[UR_BY_COUNT]);

/* Where the unknown of row `by` lies among the problem's values. */
size_t ur_echo_unknown(const UrObservation *observation, int band, int by);
