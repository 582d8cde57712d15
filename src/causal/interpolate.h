/* The expected echoes of one loudspeaker at points near one place, and their variance. */
#pragma once

#include "causal/field-state.h"

typedef struct UrInterpolator UrInterpolator;

/* Echoes that the ball's points cannot resolve count as unknown. They are as its pattern hears
 * them. */
UrInterpolator *ur_interpolator_new(const UrSoundField *field, size_t speaker, UrListeningBall ball,
                                    bool drifts);
void ur_interpolator_free(UrInterpolator *self);

/* The tile bands in which the mean has any echoes. */
size_t ur_interpolator_bands(const UrInterpolator *self);

/* Adds the mean to `echoes`, which has all bins, and the variance times `weight` to `variance`.
 * `simulated` is the model's spectrum at the point, or NULL if there is no model. */
void ur_interpolate(const UrInterpolator *self, UrVector point, const float complex *simulated,
                    float complex *echoes, double weight, UrTileMap *variance);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrInterpolator, ur_interpolator_free)
