/* From a raw recording, and its excitation if that is at hand, to checked impulse responses. */
#pragma once

#include "acoustics/deconvolve.h"
#include "acoustics/sweep-track.h"
#include "core/bands.h"

typedef enum {
    UR_DIVISOR_GIVEN,
    UR_DIVISOR_LOOPBACK,  /* a channel of the recording */
    UR_DIVISOR_ESTIMATED, /* from the recording, since none was given */
    UR_DIVISOR_REPLACED,  /* estimated, since the one given is not the one that was played */
    UR_DIVISOR_ITSELF,    /* the recording's loudest channel, though it is no loopback */
} UrDivisor;

/* How the times between the sweeps of one recording are known. */
typedef enum {
    UR_SPACING_KNOWN,   /* from the excitation or a loopback; or there is one sweep */
    UR_SPACING_ROUND,   /* the pauses are taken to last a round time, as they nearly do */
    UR_SPACING_UNKNOWN, /* so all direct sounds were put at the time of the first */
} UrSpacing;

typedef enum { UR_REFERENCE_NONE, UR_REFERENCE_LOOPBACK, UR_REFERENCE_CHIRP } UrTimeReference;

typedef struct {
    UrDeconvolved deconvolved;
    bool is_repeat;      /* of the sweep before it, through the same loudspeaker */
    double interruption; /* s after the sweep's end at which another sound came; or NaN */
    double distortion[UR_BAND_COUNT]; /* as ur_measure_distortion gives it */
} UrSweepResponse;

enum { UR_MAX_JUMPS = 4 };

typedef struct {
    size_t count;
    UrSweepResponse sweeps[UR_MAX_SWEEPS]; /* in the order played; their sample 0 is one time */
    size_t averaged; /* how many sweeps the one response is the mean of; or 0 or 1 */
    /* That time in s: from the reference, or else from the start of the excitation. */
    double start;
    UrTimeReference reference;
    UrSpacing spacing;
    double pause; /* s, if the spacing is round */

    UrDivisor divisor;
    UrSignals *estimate; /* the sweep, if it was estimated; other recordings can share it */
    bool is_sweep;
    UrSweepLaw law;  /* of the divisor, if that is a sweep */
    int loopback;    /* a channel, or -1 */
    bool is_unheard; /* the divisor is a sweep, and the recording shows none */
    bool has_equal_channels;

    double clock_ppm; /* by which the recorder ran fast, and which was undone; 0 if none showed */
    size_t clipped;   /* samples */
    size_t repeated;  /* samples that the recording held twice, and that were taken out */
    size_t jump_count;
    double jumps[UR_MAX_JUMPS]; /* s into the recording, where samples are lost or damaged */
    bool outlasts_length;       /* `length` counted from the arrival */
} UrSweepResponses;

typedef struct {
    /* In s, or NaN for all that the recording supports. `decay` counts from the arrival. `length`
     * counts from sample 0, unless the latency would take more than a quarter of it. */
    double decay, length;
    /* In s ahead of the first arrival; or NaN, for sample 0 at the start of the excitation. */
    double lead;
    /* From another recording of the set, or NULL. It spares a new estimate, if it fits. */
    const UrSignals *estimate;
    const UrProgress *progress;
    const char *stage;
} UrSweepOptions;

#define UR_SWEEP_OPTIONS_DEFAULT ((UrSweepOptions){NAN, NAN, NAN})

/* Both have one rate. Without an excitation, or with the recording itself, a loopback channel
 * serves. Failing that the sweep is estimated, or the status is UR_DECONVOLVE_NO_SWEEP. */
UrDeconvolveStatus ur_sweep_responses(const UrSignals *recording, const UrSignals *excitation,
                                      const UrSweepOptions *options, UrSweepResponses *result);
void ur_sweep_responses_clear(UrSweepResponses *result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrSweepResponses, ur_sweep_responses_clear)
