/* What the patterns of loudspeakers, microphones and listeners change in a sound field. */
#pragma once

#include "causal/kriging.h"
#include "causal/setup.h"
#include "causal/tiling.h"
#include "directions/measured.h"

const UrTransducer *ur_speaker_pattern(const UrFieldSetup *setup, size_t speaker);
const UrTransducer *ur_microphone_pattern(const UrFieldSetup *setup, size_t microphone);

/* The two patterns' response along the direct path to a point, in all bins. NULL if both are
 * omnidirectional; otherwise free with ur_buffer_free. */
float complex *ur_direct_patterns(const UrFieldSetup *setup, const UrTiling *tiling, size_t speaker,
                                  UrVector point, const UrTransducer *pattern);

/* The microphones that tell of a listener's echoes: those that hear as it does or, failing these,
 * those that hear pressure. Ears stand at the sides of their heads. */
UrNeighbours ur_informing_microphones(const UrFieldSetup *setup, const bool *usable,
                                      const UrListeningBall *listener, bool *hear_alike);

/* Where a point lies from a microphone, in the frame of a pattern that stands there. */
typedef struct {
    double distance, harmonics[UR_LATE_HARMONICS];
} UrBearing;

void ur_find_bearings(const UrNeighbours *neighbours, UrVector point, UrAim aim,
                      UrBearing *bearings);

/* As ur_kriging_weights, from microphones that hear pressure to a pattern in a field that comes
 * from all sides. The share is of the power that the pattern hears. */
double ur_kriging_to_pattern(UrKernel kernel, const UrNeighbours *neighbours,
                             const UrNeighbourMatrix *inverse, const UrBearing *bearings,
                             const UrDiffuseResponse *heard, double complex *weights);

/* In each band, the power that a pattern hears of a diffuse field. */
void ur_diffuse_powers(const UrTiling *tiling, const UrTransducer *pattern, double *powers);
/* Likewise the coherence of a head's two ears. False if the pattern is no ear. */
bool ur_interaural_coherence(const UrTiling *tiling, const UrTransducer *pattern,
                             double *coherence);
