/* A fit as a least-squares problem: the recordings to match, and a vector of unknowns. */
#pragma once

#include "fit/fit.h"

/* Where each unknown lies in the vector of values. After the points come the loudspeakers'
 * patterns, if they are fitted, and then each pair's gain and delay. */
enum {
    UR_AT_WALLS = 0,                /* m, in the frame of the points */
    UR_AT_SPEED = UR_WALL_COUNT,    /* m/s */
    UR_AT_LOSSES = UR_AT_SPEED + 1, /* nepers at each reflection, by band and then wall */
    UR_AT_POINTS = UR_AT_LOSSES + UR_BAND_COUNT * UR_WALL_COUNT,
};

/* A pattern's unknowns: azimuth and elevation in degrees, and the directivity index by band. */
enum {
    UR_AT_ELEVATION = 1,
    UR_AT_DIRECTIVITY,
    UR_PATTERN_UNKNOWNS = UR_AT_DIRECTIVITY + UR_BAND_COUNT
};

#define UR_MIN_LOSS 0.001
#define UR_MAX_LOSS 3.0

/* One recording. */
typedef struct {
    UrSubbands bands;                                      /* scaled to unit energy */
    double arrival;                                        /* s, by the positions given */
    size_t speaker_at, microphone_at, gain_at, latency_at; /* where its unknowns lie */
    size_t pattern_at; /* likewise, or 0 if the loudspeaker's pattern is not fitted */
    const UrTransducer *sender, *receiver; /* as given */
} UrObservation;

typedef struct {
    double start, tolerance; /* the centre and scale of its prior */
    int slot; /* its column in the normal equations, or -1 if locked; tied unknowns share one */
} UrUnknown;

typedef struct {
    const UrFitModel *model;
    const UrProgress *progress; /* once that is cancelled, all results are undefined */
    UrOctaveRange octaves;
    double horizon; /* s after emission; later images are too many to visit one by one */
    size_t observation_count;
    UrObservation *observations;
    size_t count, slot_count;
    UrUnknown *unknowns;
    double *values;
    size_t patterns_at, patterns_end;
    /* A subband takes its own octave's directivity throughout, which is three times as quick. */
    bool is_rough;
} UrProblem;

/* For a problem with only `model` and `progress` set. Each wall's bands start tied. False if the
 * room is too narrow. */
bool ur_problem_init(UrProblem *problem, const UrSignals *recordings, const UrFitPair *pairs,
                     size_t count);
void ur_problem_clear(UrProblem *problem);

static inline size_t ur_loss_at(int band, int wall)
{
    return UR_AT_LOSSES + (size_t)(band * UR_WALL_COUNT + wall);
}

static inline bool ur_problem_is_locked(const UrProblem *problem, UrLock lock)
{
    return problem->model->locks & lock;
}

/* The room that `values` describe. */
UrRoom ur_problem_room(const UrProblem *problem, const double *values, UrVector *centre);
/* The loudspeaker that `values` describe. */
UrTransducer ur_problem_sender(const UrObservation *observation, const double *values);
/* The least and the most that an unknown may be, whatever the others are. */
void ur_problem_limits(const UrProblem *problem, size_t at, double limits[2]);
/* Gives every band of every wall a slot of its own. */
void ur_problem_untie_bands(UrProblem *problem);
/* Projects `values` onto the constraints: each within its limits, and points in the room. */
void ur_problem_confine(const UrProblem *problem, double *values);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrProblem, ur_problem_clear)
