/* The second stage of the causal inverse: the filters with the least expected error in the
 * listeners' balls, among those that send nothing more than 20 ms early. */
#pragma once

#include "causal/sound-field.h"

typedef enum {
    UR_CAUSAL_FOR_LISTENERS, /* an input for each listener, heard there alone */
    UR_CAUSAL_FOR_SPEAKERS,  /* one for each main loudspeaker, heard by all as its direct sound */
} UrCausalInputs;

typedef struct {
    bool is_support; /* it has no input of its own */
    double band[2];  /* Hz in which it may help with the inputs of others; 0 and INFINITY for all */
} UrCausalRole;

typedef enum { UR_TONE_ROOM, UR_TONE_FLAT } UrTone;

/* Straight lines against log frequency between the points, and level beyond the ends. */
typedef struct {
    size_t count;
    const double *hz; /* rising, and above 0 */
    const double *db;
} UrToneCurve;

typedef struct {
    UrCausalInputs inputs;
    const UrCausalRole *roles; /* for each loudspeaker; at least one is not a support */
    /* Seconds until the sound is due at an input's listener, or at the first one. It includes the
     * flight; if it is less, the sound comes as soon as it can. */
    double delay;
    size_t length;       /* of each filter, in samples */
    double max_boost_db; /* may be INFINITY */
    UrTone tone;
    UrToneCurve curve; /* on top of the tone; empty for none. Its level does not count. */
} UrCausalSettings;

size_t ur_causal_input_count(const UrSoundField *field, const UrCausalSettings *settings);
/* The loudspeaker that plays an input when there is no filter: its own, or the main one that is
 * nearest to its listener. The filters keep that loudspeaker's loudness. */
size_t ur_causal_own_speaker(const UrSoundField *field, const UrCausalSettings *settings,
                             size_t input);
/* The time in seconds at which an input is due at a point. */
double ur_causal_due(const UrSoundField *field, const UrCausalSettings *settings, size_t input,
                     UrVector point);

/* Loudspeakers × inputs. NULL if cancelled. It reports no progress. */
UrSignals *ur_causal_design(const UrSoundField *field, const UrCausalSettings *settings,
                            const UrProgress *progress);
/* One column of the same: loudspeakers × 1. */
UrSignals *ur_causal_design_input(const UrSoundField *field, const UrCausalSettings *settings,
                                  size_t input, const UrProgress *progress);
