/* Signals to play through a loudspeaker in order to measure a room. */
#pragma once

#include "core/signals.h"

typedef enum {
    UR_EXCITATION_SWEEP, /* exponential */
    UR_EXCITATION_MLS,   /* maximum-length sequence */
    UR_EXCITATION_IRS,   /* inverse-repeated sequence: an MLS with every other sample negated */
    UR_EXCITATION_COUNT,
} UrExcitationKind;

/* On the command line, and in file names. */
extern const char *const ur_excitation_words[UR_EXCITATION_COUNT];

enum { UR_MIN_SEQUENCE_ORDER = 8, UR_MAX_SEQUENCE_ORDER = 22 };

typedef struct {
    UrExcitationKind kind;
    int rate;        /* Hz */
    double level_db; /* of the peak, against full scale */

    double duration;        /* of a sweep, s */
    double low_hz, high_hz; /* of a sweep */
    double silence;         /* after a sweep, s */

    int order;   /* of a sequence: its period is 2^order - 1 samples, or twice that for an IRS */
    int repeats; /* whole periods; 2^order - 1 samples of silence follow */
} UrExcitation;

typedef enum {
    UR_EXCITATION_VALID,
    UR_EXCITATION_BAD_BAND,  /* a sweep must rise by an octave, to at most half the rate */
    UR_EXCITATION_TOO_SHORT, /* a sweep must last 0.1 s */
    UR_EXCITATION_TOO_LONG,  /* past UR_MAX_LENGTH */
} UrExcitationStatus;

UrExcitation ur_excitation_default(UrExcitationKind kind);
UrExcitationStatus ur_excitation_status(const UrExcitation *excitation);
/* In samples: the whole signal, and the silence at its end, in which the room decays. */
double ur_excitation_length(const UrExcitation *excitation);
double ur_excitation_silence(const UrExcitation *excitation);
/* One channel. The settings must be valid. */
UrSignals *ur_excitation_generate(const UrExcitation *excitation);
