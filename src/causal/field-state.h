/* The inside of a UrSoundField, for this folder alone. */
#pragma once

#include "causal/kept-draws.h"
#include "causal/kriging.h"
#include "causal/model-trust.h"
#include "causal/sound-field.h"

/* Drift changes all loudspeakers' echoes together, so loudspeakers can cancel its effect too. The
 * first terms of its Hermite series are kept as responses; the rest joins the variance. */
enum { UR_DRIFT_TERMS = 4 };

/* Responses of one loudspeaker in one subband, cut off where they no longer matter. */
typedef struct {
    size_t span;
    float complex *samples; /* rows × span */
} UrBandRows;

/* What the design needs to know of one loudspeaker in one listener's ball. */
typedef struct {
    size_t points, rows; /* a row for each point, and then any for drift */
    UrBandRows subbands[UR_MAX_DESIGN_BANDS];
    double variance[UR_MAX_NODES];
    double early_variance[UR_MAX_NODES]; /* the part of it that comes soon after the direct sound */
    double direct_power[UR_MAX_NODES], known_echoes[UR_MAX_NODES]; /* powers in the mean */
    UrNodeSums power; /* of mean and variance together */
} UrBallResponse;

struct UrSoundField {
    UrObservations *observations;
    bool *usable;  /* for each microphone: false if it is left out */
    double *gains; /* for each microphone */
    UrSpeakerField *speakers;
    UrKernel kernels[UR_MAX_NODES];
    UrModelTrust *fitted_trust, *stated_trust; /* for loudspeakers with recordings, and without */
    /* In each sample of every band's envelope: the standard deviation of the phase under drift,
     * and the share of the amplitude that this leaves. NULL with no drift. */
    float *drift_phase, *drift_gain;
    UrBallResponse *responses; /* listeners × loudspeakers */
    UrKeptDraws *draws;
};

static inline const UrBallResponse *ur_field_response(const UrSoundField *field, size_t listener,
                                                      size_t speaker)
{
    return &field->responses[listener * field->observations->setup.speaker_count + speaker];
}
