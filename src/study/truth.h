/* The responses that filters are scored against: measured, synthetic or the model's own. */
#pragma once

#include "recordings/recordings.h"

/* Immutable and shared by reference. Pairs are in the order microphone * speakers + speaker. */
typedef struct {
    UrAgainst against;        /* never UR_AGAINST_AUTO */
    UrSignals *responses;     /* limited to the scene's evaluation band, if it has one */
    size_t lead;              /* the sample that is emission; a band's filter rings ahead of it */
    bool *present;            /* for each pair */
    double *arrivals;         /* of each pair's direct sound, in samples after emission */
    UrSignals *pulse;         /* the source's pulse s(t); NULL for an ideal impulse */
    size_t pulse_lead;        /* the sample of `pulse` that stands for time 0 */
    UrRecordings *recordings; /* NULL unless measured */
    atomic_int references;
} UrTruth;

/* Takes references to `responses`, and limits them to the scene's band. `recordings` may be NULL,
 * and then every pair is present. Arrivals follow from the scene's positions. */
UrTruth *ur_truth_new(const UrScene *scene, UrAgainst against, const UrSignals *responses,
                      const UrRecordings *recordings);
UrTruth *ur_truth_ref(const UrTruth *truth);
void ur_truth_unref(UrTruth *truth);

/* The zero-phase filter of the evaluation band, in place, and the silence that it needs on each
 * side. With no band, nothing and 0. */
void ur_limit_to_band(const UrScene *scene, float *samples, size_t length);
size_t ur_band_lead(const UrScene *scene);

/* As JSON has it: "measured", "synthetic" or "model". */
const char *ur_against_word(UrAgainst against);
/* For people, translated: "measured", "synthetic stand-in" or "the model itself". */
const char *ur_against_label(UrAgainst against);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrTruth, ur_truth_unref)
