/* The early response of one pair in one band, image by image, and how it changes with each
 * unknown. The lattice convolution is far quicker for whole responses, but has no derivatives. */
#pragma once

#include "calibrate/problem.h"

/* The unknowns that one band of one pair depends on. */
enum {
    UR_BY_AXES = 0, /* for each axis: low wall, high wall, loudspeaker, microphone */
    UR_BY_LOSSES = 12,
    UR_BY_SPEED = UR_BY_LOSSES + UR_WALL_COUNT,
    UR_BY_GAIN,
    UR_BY_LATENCY,
    UR_BY_COUNT,
};

/* What stays the same while the unknowns move. */
typedef struct {
    int band;
    size_t size;            /* samples in the circular result */
    double reach;           /* s: later images are left out */
    double air_loss;        /* nepers per metre */
    float complex *shaping; /* by bin */
} UrEchoPlan;

/* For results that hold up to `end` seconds after emission and `ringing` samples after that. */
UrEchoPlan ur_echo_plan(const UrProblem *problem, int band, double end, size_t ringing);
void ur_echo_plan_clear(UrEchoPlan *plan);

/* Both results come from core/buffer.h. The response includes the pair's gain and latency. */
float complex *ur_echoes(const UrEchoPlan *plan, const UrObservation *observation,
                         const double *values);
/* UR_BY_COUNT rows, ur_echo_stride apart, each multiplied by `source` (by bin). */
float complex *ur_echo_slopes(const UrEchoPlan *plan, const UrObservation *observation,
                              const double *values, const float complex *source);
size_t ur_echo_stride(const UrEchoPlan *plan);

/* Where row `by` lies among the problem's values. */
size_t ur_echo_unknown(const UrObservation *observation, int band, int by);
