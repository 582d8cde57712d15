/* The source's pulse s(t), and how it changes with direction. */
#pragma once

#include "recordings/recordings.h"

/* A scene's anechoic recordings, cut to their pulses. */
typedef struct {
    UrSignals *pulses; /* a channel for each usable file; NULL if there is none */
    size_t lead;       /* the sample of each one's first peak */
    double *angles;    /* degrees or NaN, for each channel */
    char **warnings;
} UrSourcePulses;

UrSourcePulses *ur_source_pulses_load(UrShotReader *reader, const UrConditioning *conditioning);
void ur_source_pulses_free(UrSourcePulses *source);

/* Sets the recordings' pulse and directivity, once their pairs have been compared. */
void ur_find_pulse(UrRecordings *recordings, const UrSetup *setup, const UrSourcePulses *source);

void ur_directivity_clear(UrDirectivity *directivity);
