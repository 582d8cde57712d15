/* Filters, the room that they play into, and the signals that a row of scores compares. */
#pragma once

#include "inverse/solve.h"
#include "scoring/playing.h"
#include "scoring/score.h"
#include "scoring/truth.h"

/* All is borrowed. */
typedef struct {
    const UrSignals *filters; /* loudspeakers × inputs */
    UrMode mode;
    size_t delay; /* D, in samples */
    const UrTruth *truth;
    const UrRoomPaths *room; /* of the truth's responses */
} UrTrial;

/* The sample of an output at which its direct sound is due. */
static inline size_t ur_trial_due(const UrTrial *trial)
{
    return trial->truth->lead + trial->delay;
}

/* The spectrum at `microphone` when a row's own input is fed alone. */
UrSpectra *ur_trial_heard(const UrTrial *trial, const UrScore *row, size_t microphone);
/* Such a spectrum as a signal. It takes over the spectrum's memory. */
UrSignals *ur_trial_output(const UrTrial *trial, UrSpectra *heard);

/* One channel each: what the paper's scores of a row compare. In matrix mode they are the sum over
 * loudspeakers and the sum over inputs. `arrival` gets the sample of the first direct sound. */
UrSignals *ur_trial_before(const UrTrial *trial, const UrScore *row, size_t *arrival);
UrSignals *ur_trial_after(const UrTrial *trial, const UrScore *row);
