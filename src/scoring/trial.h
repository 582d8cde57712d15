/* Filters, the room that they play into, and the signals that a row of scores compares. */
#pragma once

#include "scoring/playing.h"
#include "scoring/score.h"
#include "scoring/truth.h"

typedef struct {
    const UrSignals *filters; /* loudspeakers × inputs */
    const UrTruth *truth;
    const UrRoomPaths *room; /* of the truth's responses */
} UrTrial;

/* A trial borrows all three, unless it comes from the first of these. */
UrTrial ur_trial_ref(const UrTrial *trial);
void ur_trial_unref(UrTrial *trial);

/* The sample of a row's output at which its direct sound is due. */
static inline size_t ur_trial_due(const UrTrial *trial, const UrScore *row)
{
    return trial->truth->lead + (size_t)lrint(row->due);
}

/* The spectra of the filters that a row plays: one input, for one loudspeaker or for all. */
UrSpectra *ur_trial_filters(const UrTrial *trial, const UrScore *row);
/* The spectrum at `microphone` when a row's own input is fed alone. */
UrSpectra *ur_trial_heard(const UrTrial *trial, const UrScore *row, size_t microphone);
/* Such a spectrum as a signal. It takes over the spectrum's memory. */
UrSignals *ur_trial_output(const UrTrial *trial, UrSpectra *heard);

/* One channel each: what the paper's scores of a row compare. In a summed row they are the sum over
 * loudspeakers and the sum over inputs. `arrival` gets the sample of the first direct sound. */
UrSignals *ur_trial_before(const UrTrial *trial, const UrScore *row, size_t *arrival);
UrSignals *ur_trial_after(const UrTrial *trial, const UrScore *row);
