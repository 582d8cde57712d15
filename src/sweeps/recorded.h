/* A recording, matched with what was played and freed of the faults that can be undone. */
#pragma once

#include "sweeps/played.h"
#include "sweeps/responses.h"

typedef struct {
    UrSignals *signals;
    size_t channel; /* the loudest microphone's */
    UrPlayed played;
    const UrSignals *estimate; /* from another recording, or NULL */
    /* The rest is set only if a sweep was played. */
    UrSweepTrack track;  /* its count is 0 if no sweep stands out of the noise */
    UrSignals *quotient; /* of `channel` by the single sweep, as ur_divide gives it */
    size_t count;
    gint64 lags[UR_MAX_SWEEPS]; /* of each sweep's peak, against the single sweep */
} UrRecorded;

/* Notes in `findings` what it chose, found and mended. `estimate` is as in UrSweepOptions. */
UrDeconvolveStatus ur_recorded_init(UrRecorded *recorded, const UrSignals *recording,
                                    const UrSignals *excitation, const UrSignals *estimate,
                                    UrSweepResponses *findings);
void ur_recorded_clear(UrRecorded *recorded);

/* Any channel, divided like `quotient`. */
UrSignals *ur_recorded_divide(const UrRecorded *recorded, size_t channel);

/* The sample of such a quotient that belongs to a lag. */
static inline gint64 ur_recorded_index(const UrRecorded *recorded, gint64 lag)
{
    return lag + (gint64)recorded->played.single->length;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrRecorded, ur_recorded_clear)
