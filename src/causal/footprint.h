/* About the most memory that the causal inverse takes, in bytes, known before it starts. */
#pragma once

#include "causal/design.h"

typedef struct {
    size_t shared; /* by a field and all that are made from it without a microphone */
    size_t field;  /* of each of those */
    size_t work;   /* of each thread that makes a field or a design, besides the filters */
} UrCausalFootprint;

/* `has_model` and `recorded_pairs` stand for the setup's model and recordings, which it ignores. */
UrCausalFootprint ur_causal_footprint(const UrFieldSetup *setup, const UrCausalSettings *settings,
                                      bool has_model, size_t recorded_pairs);
