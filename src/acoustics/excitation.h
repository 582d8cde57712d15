/* Signals to play through a loudspeaker in order to measure a room. */
#pragma once

#include "core/error.h"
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

UrExcitation ur_excitation_default(UrExcitationKind kind);
/* Fails, saying what would be right, on a sweep that the rate cannot hold, or too long a file. */
bool ur_excitation_check(const UrExcitation *excitation, GError **error);
/* One channel. Fails likewise. */
UrSignals *ur_excitation_generate(const UrExcitation *excitation, GError **error);
/* A translated sentence: how long it lasts, and how long a response it measures. */
char *ur_excitation_summary(const UrExcitation *excitation);
