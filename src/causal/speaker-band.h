/* The band that a loudspeaker plays, and how far a filter may use it at a frequency. */
#pragma once

#include "causal/log-grid.h"

/* In Hz. */
typedef struct {
    double played[2];  /* within 10 dB of its usual level; outside, no filter may raise it */
    double audible[2]; /* within 20 dB; outside, it has no part in the inverse */
} UrSpeakerBands;

/* From its power spectrum. */
UrSpeakerBands ur_find_speaker_bands(const UrLogGrid *grid, const UrNodeSums *power);

/* 1 well inside the band, falling to 0 over its last third of an octave. */
double ur_share_within_band(const double band[2], double hz);
/* 1 inside the band, falling to 0 within a third of an octave outside it. */
double ur_share_in_band(const double band[2], double hz);
