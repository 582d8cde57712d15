/* How much of the model's echoes is real, in each time–frequency tile. */
#pragma once

#include "causal/speaker-field.h"

typedef struct {
    float *gain;         /* for the model's echoes, in each sample of every band's envelope */
    UrTileMap explained; /* the share of the true echoes' power that they then account for */
} UrModelTrust;

/* From the model's own statement of its errors. */
UrModelTrust *ur_model_trust_stated(const UrObservations *observations);
/* From how well it matches the recordings of all loudspeakers, so a poor model gets no say. */
UrModelTrust *ur_model_trust_fitted(const UrSpeakerField *speakers);
void ur_model_trust_free(UrModelTrust *trust);
