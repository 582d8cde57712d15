#pragma once

#include "causal/field-state.h"

/* Needs all else in `field`. `response` starts as zeros, and is incomplete if cancelled. */
void ur_ball_response_init(UrBallResponse *response, const UrSoundField *field, size_t listener,
                           size_t speaker, const UrProgress *progress);
void ur_ball_response_clear(UrBallResponse *response);
