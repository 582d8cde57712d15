/* Mean scores against one parameter, in both modes, filled in a point at a time. */
#pragma once

#include "study/pipeline.h"

typedef enum {
    UR_VARY_TAU,
    UR_VARY_ABSORPTION,
    UR_VARY_BETA,
    UR_VARY_DELAY,
    UR_VARY_COUNT,
} UrVaried;

enum { UR_DR_CURVE_MAX_POINTS = 16 };

/* A plain value: assign it to take a snapshot. The curve against τ is always of the windowed
 * method, since the robust one has no τ. */
typedef struct {
    UrVaried varied;
    size_t count, done_count;
    double values[UR_DR_CURVE_MAX_POINTS]; /* ascending */
    bool done[UR_DR_CURVE_MAX_POINTS];
    UrScore means[UR_DR_CURVE_MAX_POINTS][2]; /* by UrMode; NaN where a mode has no rows */
} UrDrCurve;

/* NaN for a τ that is off. */
double ur_varied_get(UrVaried varied, const UrScene *scene);
void ur_varied_set(UrVaried varied, UrScene *scene, double value);

/* The points to compute for this scene, none of them done. */
UrDrCurve ur_dr_curve_plan(UrVaried varied, const UrScene *scene);
/* Whether a curve made for `a` holds for `b`: they differ at most in mode and in `varied`. */
bool ur_dr_curve_holds(UrVaried varied, const UrScene *a, const UrScene *b);

/* Computes one more point, coarse ones first; or all that are left. Both fail as the pipeline
 * does. Give them a fork, so that the sliders' own cache survives. */
bool ur_dr_curve_step(UrDrCurve *curve, UrPipeline *pipeline, const UrScene *scene,
                      const UrProgress *progress, GError **error);
bool ur_dr_curve_complete(UrDrCurve *curve, UrPipeline *pipeline, const UrScene *scene,
                          const UrProgress *progress, GError **error);
