/* The responses that filters are scored against: measured, synthetic or the model's own. */
#pragma once

#include "room/setup.h"

typedef enum {
    UR_AGAINST_AUTO, /* measured if the scene has measurements, otherwise synthetic */
    UR_AGAINST_MEASURED,
    UR_AGAINST_SYNTHETIC,
    UR_AGAINST_MODEL,
} UrAgainst;

/* The part of a scene that scoring reads. */
typedef struct {
    UrAgainst against;
    double tmin, early; /* s */
    double band[2];     /* Hz; NaN scores unfiltered */
} UrScoring;

typedef struct {
    UrAgainst against;    /* never UR_AGAINST_AUTO */
    UrSignals *responses; /* microphones × loudspeakers, limited to the scored band */
    size_t lead;          /* the sample that is emission; a band's filter rings ahead of it */
    bool *present;        /* for each channel of the responses */
    double *arrivals;     /* likewise: of the direct sound, in samples after emission */
    size_t nearest[UR_MAX_POINTS];   /* the loudspeaker nearest to each microphone */
    UrSignals *pulse;                /* the source's pulse s(t); NULL for an ideal impulse */
    size_t pulse_lead;               /* the sample of `pulse` that stands for time 0 */
    struct UrRecordings *recordings; /* that it was made from, or NULL; scoring never reads them */
    struct UrWholeBand *whole_band;  /* for the listening scores */
} UrTruth;

/* Of the model, until the caller says otherwise. With `present` NULL, every pair is. */
UrTruth *ur_truth_new(const UrSignals *responses, const bool *present, const UrSetup *setup,
                      const double band[2]);

/* The zero-phase filter of the scored band, in place, and the silence that it needs on each side.
 * With no band, nothing and 0. */
void ur_limit_to_band(const double band[2], int rate, float *samples, size_t length);
size_t ur_band_lead(const double band[2], int rate);

UR_DEFINE_SHARED(UrTruth, ur_truth)
