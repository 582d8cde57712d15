/* The first few synthetic responses that were drawn from a field. While a slider moves, each
 * design's predicted scores ask for the same ones again. Safe from any thread. */
#pragma once

#include "core/signals.h"
#include "directions/transducer.h"

enum { UR_MAX_KEPT_DRAWS = 4 };

typedef struct UrKeptDraws UrKeptDraws;

UrKeptDraws *ur_kept_draws_new(void);
void ur_kept_draws_free(UrKeptDraws *kept);

/* A copy, or NULL. */
UrSignals *ur_kept_draws_find(UrKeptDraws *kept, UrVector point, const UrTransducer *pattern,
                              guint32 seed);
/* Does nothing once it is full. */
void ur_kept_draws_add(UrKeptDraws *kept, UrVector point, const UrTransducer *pattern, guint32 seed,
                       const UrSignals *responses);
