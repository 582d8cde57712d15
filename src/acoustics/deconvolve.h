/* From the recording of a known excitation to the impulse response. */
#pragma once

#include "acoustics/excitation.h"
#include "core/progress.h"

typedef struct {
    UrSignals *responses; /* a channel for each of the recording's, at its true gain */
    /* A sequence is recognised from its samples. Anything else is treated as a sweep. */
    UrExcitationKind kind;
    /* Sample 0 is the start of the excitation, so the latency stays in. Only if the recording
     * began too late for that are the responses delayed, by this many seconds. */
    double added_delay;
    double peak;             /* the time of the largest sample, s */
    double peak_to_noise_db; /* that sample over the RMS of its channel's last tenth */
    bool is_cut_short;       /* the recording stops before the room can have fallen silent */
} UrDeconvolved;

typedef enum {
    UR_DECONVOLVE_DONE,
    UR_DECONVOLVE_BAD_RECORDING,  /* silent, or not finite */
    UR_DECONVOLVE_BAD_EXCITATION, /* likewise */
    UR_DECONVOLVE_NO_SWEEP,       /* no excitation was given, and none can be recognised */
    UR_DECONVOLVE_TOO_LONG,       /* the responses would pass UR_MAX_TOTAL_SAMPLES */
    UR_DECONVOLVE_CANCELLED,
} UrDeconvolveStatus;

/* Both have one rate; the excitation's loudest channel is used. `seconds` is the length wanted,
 * or NaN for all that the recording supports. Progress is reported under the name `stage`. */
UrDeconvolveStatus ur_deconvolve(const UrSignals *recording, const UrSignals *excitation,
                                 double seconds, const UrProgress *progress, const char *stage,
                                 UrDeconvolved *result);
void ur_deconvolved_clear(UrDeconvolved *result);

/* The whole quotient of two signals, in which a sweep's harmonics come out at negative lags. Lag 0
 * is at sample `excitation_length`. The excitation must not be silent. */
UrSignals *ur_divide(const float *recording, size_t length, const float *excitation,
                     size_t excitation_length, int rate);

/* Whether the loudest channel is a maximum-length or inverse-repeated sequence, as played. */
bool ur_is_sequence(const UrSignals *signals);

/* False if all channels are silent, or any holds a sample that is not finite. */
bool ur_find_loudest(const UrSignals *signals, size_t *loudest);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrDeconvolved, ur_deconvolved_clear)
