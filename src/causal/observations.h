/* The recordings and the model's responses as spectra. Nothing here changes when a microphone is
 * left out, so fields share it. */
#pragma once

#include "causal/ball.h"
#include "causal/design-bands.h"
#include "causal/microphone-match.h"
#include "core/progress.h"

/* Room after the responses for narrow bands to ring in, forwards and backwards. */
#define UR_RINGING_S 0.2

/* Beside recordings, no rectangular model adds anything higher up. */
#define UR_MODEL_TOP_HZ 3000.0

/* Pairs are numbered microphone × loudspeakers + loudspeaker. */
typedef struct {
    UrFieldSetup setup; /* a copy, without its recordings */
    UrLogGrid grid;
    UrDesignBands subbands;
    UrTiling tiling;
    /* For each pair; NULL where it is missing or silent. */
    float complex **recorded;
    UrMicrophoneMatch match;

    /* The model is simulated only as high as it can be of use: in so many tile bands and bins. */
    size_t model_bands, model_bins, model_decimation;
    float complex *source;       /* the source filter, in all bins */
    float complex *model_direct; /* the model's direct sound at 1 m with no delay, in all bins */
    float complex **modelled;    /* for each recorded pair */
    float complex **around;      /* by listener, point of its ball and loudspeaker */
} UrObservations;

/* NULL if cancelled. */
UrObservations *ur_observations_new(const UrFieldSetup *setup, const UrProgress *progress);

/* The model's spectrum at a point, in `model_bins` or in all. Free with ur_buffer_free. */
float complex *ur_observations_simulate(const UrObservations *observations, size_t speaker,
                                        UrVector point, const UrTransducer *pattern, bool all_bins,
                                        const UrProgress *progress);
/* The same at a point of a ball, as simulated beforehand. NULL if there is no model. */
const float complex *ur_observations_around(const UrObservations *observations, size_t listener,
                                            size_t point, size_t speaker);

/* From a loudspeaker to a point, in m; never so little that 1 / distance would swamp all else. */
double ur_observations_distance(const UrObservations *observations, size_t speaker, UrVector point);

static inline double ur_wavenumber(const UrFieldSetup *setup, double hz)
{
    return 2 * G_PI * hz / setup->speed;
}

UR_DEFINE_SHARED(UrObservations, ur_observations)
