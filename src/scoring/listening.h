/* What a listener gets from a filter: clarity, speech transmission and pre-echo, by octave.
 * A value that the signals cannot support is NaN. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { UR_OCTAVE_COUNT = 10 }; /* centred on 31.5 Hz to 16 kHz */

/* Sound that comes earlier than this before it is due is lead-in. */
#define UR_HEAD_START_S 0.02

/* Bit n stands for octave n. */
typedef unsigned UrOctaveSet;

static inline bool ur_octaves_have(UrOctaveSet set, size_t octave)
{
    return set >> octave & 1;
}

double ur_octave_centre(size_t octave);

/* Those from 125 Hz to 8 kHz; or, unless `band_hz` is NULL or NaN, those centred in it. A band that
 * holds no centre gets the octave around its middle. Each must end below 0.45 of the rate. */
UrOctaveSet ur_octaves_scored(int rate, const double band_hz[2]);

typedef struct {
    double clarity_db;   /* from 20 ms before the sound is due to 50 ms after, over all the rest */
    double transmission; /* IEC 60268-16's modulation transfer index, from 0 to 1 */
    double lead_in_db;   /* the share that comes over 20 ms early; at least -120 dB */
    double level_db;
} UrOctaveScore;

/* One response, as it is heard. */
typedef struct {
    UrOctaveSet audible; /* the others in it are silent, noise or were not measured */
    UrOctaveScore octaves[UR_OCTAVE_COUNT];
} UrHeard;

/* A loudspeaker played plain, whose direct sound comes at sample `arrival`. It covers every octave
 * that the rate allows, so it can be kept as long as the response. */
UrHeard ur_heard_before(const float *samples, size_t length, double arrival, int rate);

/* The filtered sound, which is due at sample `due`, in those `octaves` alone. */
UrHeard ur_heard_after(const float *samples, size_t length, double due, int rate,
                       UrOctaveSet octaves);

/* After minus before, but for the lead-in, which is that of the filtered sound. */
typedef struct {
    double clarity_gain_db, transmission_gain, lead_in_db, level_gain_db;
} UrListeningGains;

typedef struct {
    UrOctaveSet counted;
    UrOctaveSet left_out;   /* asked for, but the loudspeaker or the recording has no signal */
    UrListeningGains total; /* means over the counted octaves, and the worst lead-in */
    UrListeningGains octaves[UR_OCTAVE_COUNT];
} UrListening;

UrListening ur_listening_compare(const UrHeard *before, const UrHeard *after, UrOctaveSet octaves);

/* Each value's mean over the rows that have it. An octave that any row counts is counted, and one
 * that any row leaves out is left out, so it may be both. */
UrListening ur_listening_mean(const UrListening *rows, size_t count);

typedef enum {
    UR_VERDICT_UNKNOWN, /* nothing could be scored */
    UR_VERDICT_HARMS,
    UR_VERDICT_LITTLE,
    UR_VERDICT_HELPS,
} UrVerdict;

/* The lead-in limits are a cautious choice, not a published threshold. */
#define UR_HARMS_BELOW_CLARITY_DB (-0.5)
#define UR_HARMS_ABOVE_LEAD_IN_DB (-20.0)
#define UR_HELPS_FROM_CLARITY_DB 1.0
#define UR_HELPS_UP_TO_LEAD_IN_DB (-35.0)

UrVerdict ur_listening_verdict(UrListeningGains gains);
