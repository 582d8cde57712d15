/* Interpolation needs microphones of one sensitivity and polarity, and real ones differ. */
#pragma once

#include "causal/setup.h"
#include "causal/tiling.h"

typedef struct {
    size_t microphones, speakers;
    double *levels;     /* for each pair: the log amplitude of its reverberation, or NaN */
    double *agreements; /* for each two microphones: their correlation in the bass, if clear */
} UrMicrophoneMatch;

/* `spectra` has an entry for each pair, NULL where it is missing. */
UrMicrophoneMatch ur_microphone_match(const UrFieldSetup *setup, const UrTiling *tiling,
                                      float complex *const *spectra);
void ur_microphone_match_clear(UrMicrophoneMatch *match);

/* The gains that make the `usable` microphones agree. The others have no say. Free with g_free. */
double *ur_microphone_gains(const UrMicrophoneMatch *match, const bool *usable);
