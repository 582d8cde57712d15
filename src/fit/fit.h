/* Fits the image-source model to recorded responses, by weighted least squares on the waveforms.
 * docs/calibration.md describes the method. */
#pragma once

#include "core/limits.h"
#include "directions/transducer.h"
#include "fit/locks.h"
#include "room/simulate.h"

typedef struct {
    UrRoom room;
    UrVector centre; /* of the room, in the frame of the points */
    size_t speaker_count, point_count;
    UrVector points[2 * UR_MAX_POINTS];       /* the loudspeakers, then the microphones */
    UrTransducer patterns[2 * UR_MAX_POINTS]; /* of the points; no fitted pair has a measured one */
    bool fits_directivity;                    /* and aim, of the two-way loudspeakers */
    UrSourceFilter source;
    UrSampling sampling;
    unsigned locks;                         /* UrLock */
    double wall_tolerance, point_tolerance; /* m: the scales of the priors */
    /* Hz: only the octaves centred from here to there are fitted, or else the nearest one. All are,
     * unless the second is above 0. */
    double band[2];
} UrFitModel;

/* Whether two points are the same, or channels of one Ambisonic microphone, which move together. */
bool ur_fit_points_are_joined(const UrFitModel *model, size_t point, size_t other);

/* Indices of octaves, from `first` up to but not including `end`. */
typedef struct {
    int first, end;
} UrOctaveRange;

/* Never empty. */
UrOctaveRange ur_fitted_octaves(const UrFitModel *model);

typedef enum { UR_LATENCY_EXACT, UR_LATENCY_COMMON, UR_LATENCY_OWN } UrLatency;

typedef struct {
    size_t speaker, microphone; /* from 0 */
    bool looks_reversed;
    UrLatency latency; /* how an error in the recording's timing is fitted */
    double delay;      /* s by which the fit finds the recording late */
} UrFitPair;

typedef enum {
    UR_FIT_DONE,
    UR_FIT_CANCELLED,
    UR_FIT_TOO_NARROW, /* millions of images arrive with the direct sound */
    UR_FIT_SINGULAR,   /* the source's filter cannot be solved for */
} UrFitStatus;

/* Starts from `model`; when done, updates it and each pair's delay. `recordings` is a matrix of
 * microphones by loudspeakers whose sample 0 is emission. The source gets a peak gain of 0 dB.
 * Progress is reported with no stage. */
UrFitStatus ur_fit(UrFitModel *model, const UrSignals *recordings, UrFitPair *pairs, size_t count,
                   const UrProgress *progress);

/* Seconds from emission to the direct sound. */
double ur_fit_arrival(const UrFitModel *model, const UrFitPair *pair);
