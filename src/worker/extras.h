/* Extras are the slow analyses of a result: the DR curves and the sweet spot. They are computed in
 * the background, and only while a pane shows them. */
#pragma once

#include "study/dr-curve.h"
#include "sweet-spot/sweet-spot.h"

/* The first UR_VARY_COUNT are the DR curves: a UrVaried is also a UrExtra. */
typedef enum { UR_EXTRA_SWEET_SPOT = UR_VARY_COUNT, UR_EXTRA_COUNT } UrExtra;

#define UR_EXTRA_BIT(extra) (1U << (unsigned)(extra))

/* As much of one extra as has been computed. Immutable and shared by reference. */
typedef struct {
    UrExtra extra;
    UrScene *scene;
    bool finished; /* also after a failure, which leaves it incomplete */
    UrDrCurve curve;
    UrSweetSpot *sweet_spot; /* NULL for a curve, or after a failure */
} UrExtraValue;

/* Whether `value` is valid for `scene`, and whether it is also finished. NULL is neither. */
bool ur_extra_value_holds(const UrExtraValue *value, const UrScene *scene);
bool ur_extra_value_serves(const UrExtraValue *value, const UrScene *scene);

/* One more step, from `so_far` if that holds for the scene. `trials` is a forked pipeline.
 * NULL if cancelled. */
UrExtraValue *ur_extra_advance(UrExtra extra, const UrExtraValue *so_far, UrPipeline *trials,
                               const UrScene *scene, const UrProgress *progress);

UR_DEFINE_SHARED(UrExtraValue, ur_extra_value)
