/* All that the pipeline works out for one scene. Immutable and shared by reference, so any thread
 * may read it. L is the number of loudspeakers and M of microphones. */
#pragma once

#include "scoring/scoring.h"
#include "study/against.h"
#include "study/score.h"

typedef struct {
    UrScene *scene;
    UrSignals *responses; /* the model's: M × L */
    UrSignals *filters;   /* L × M */
    UrSignals *inverse;   /* the same, circular and not yet delayed; NULL if too large to keep */

    UrTruth *truth;
    UrRoomPaths *room;
    UrTrial trial; /* of the filters and the truth above */

    size_t row_count;
    UrScore *scores;
    UrRowCurves *curves;
    char **warnings; /* translated sentences; NULL-terminated, never NULL */
} UrResult;

/* Scores filters and a truth from anywhere, such as a head that has moved. `room` may be NULL.
 * The pipeline then adds `responses`, `inverse` and `warnings`. */
UrResult *ur_result_new(const UrScene *scene, const UrSignals *filters, const UrTruth *truth,
                        const UrRoomPaths *room);

/* The row of a pair (in matrix mode, of its microphone), or -1. */
int ur_result_find_row(const UrResult *result, size_t speaker, size_t microphone);

/* The model's response convolved with the source's pulse, limited to the same band as the truth,
 * and as long as the truth and aligned with it. One channel, not scaled to its level. */
UrSignals *ur_result_model_with_pulse(const UrResult *result, size_t speaker, size_t microphone);

/* ur_local_error between that `model` and the truth, from emission on. */
UrCurve ur_result_local_error(const UrResult *result, size_t speaker, size_t microphone,
                              const UrSignals *model, double interval);

UR_DEFINE_SHARED(UrResult, ur_result)
