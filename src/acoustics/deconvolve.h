/* From the recording of a known excitation to the impulse response. */
#pragma once

#include "acoustics/excitation.h"
#include "core/progress.h"

typedef struct {
    UrSignals *responses; /* a channel for each of the recording's, at its true gain */
    /* A sequence is recognised from its samples. Anything else is divided out as a sweep is. */
    UrExcitationKind kind;
    /* Sample 0 is the start of the excitation, so the latency stays in. Only if the recording
     * began too late for that are the responses delayed, by this many seconds. */
    double added_delay;
    double peak;             /* the time of the largest sample, s */
    double peak_to_noise_db; /* that sample over the RMS of its channel's last tenth */
    bool is_cut_short;       /* the recording stops before the room can have fallen silent */
} UrDeconvolved;

/* Both have one rate; the excitation's loudest channel is used. `seconds` is the length wanted,
 * or NaN for all that the recording supports. Fails if either is silent or not finite. */
bool ur_deconvolve(const UrSignals *recording, const UrSignals *excitation, double seconds,
                   const UrProgress *progress, UrDeconvolved *result, GError **error);
void ur_deconvolved_clear(UrDeconvolved *result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrDeconvolved, ur_deconvolved_clear)
