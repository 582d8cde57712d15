/* All that the pipeline works out for one scene. Immutable and shared by reference, so any thread
 * may read it. L is the number of loudspeakers and M of microphones. */
#pragma once

#include "scoring/scoring.h"
#include "study/against.h"
#include "study/score.h"

typedef struct {
    UrScene *scene;
    UrSignals *responses; /* the model's: M × L */
    UrSignals *filters;   /* L × inputs; scene/routing.h says what those are */
    UrSignals *inverse;   /* the same, circular and not yet delayed; NULL if not kept */

    UrTruth *truth;
    UrRoomPaths *room;

    /* The rows that count in the mean come first, then those outside every listener's radius. */
    size_t row_count, outside_count;
    UrScore *scores;
    UrRowCurves *curves;
    UrTrial *trials; /* what each row played: not always `filters`, nor always into `truth` */
    bool is_preview; /* the rows are predicted, and ur_pipeline_run has better ones */
    char **warnings; /* translated sentences; NULL-terminated, never NULL */
} UrResult;

/* It has no rows yet. `room` may be NULL. The pipeline adds `responses`, `inverse` and `warnings`.
 */
UrResult *ur_result_new_unscored(const UrScene *scene, const UrSignals *filters,
                                 const UrTruth *truth, const UrRoomPaths *room);
/* Scores filters with an input for each microphone against a truth from anywhere, such as a head
 * that has moved. */
UrResult *ur_result_new(const UrScene *scene, const UrSignals *filters, const UrTruth *truth,
                        const UrRoomPaths *room);

/* The row of a pair (if rows name no loudspeaker, of its microphone), which may be an outside one.
 * Failing that, a predicted row of the same loudspeaker; or -1. */
int ur_result_find_row(const UrResult *result, size_t speaker, size_t microphone);

/* The model's response convolved with the source's pulse, limited to the same band as the truth,
 * and as long as the truth and aligned with it. One channel, not scaled to its level. */
UrSignals *ur_result_model_with_pulse(const UrResult *result, size_t speaker, size_t microphone);

/* ur_local_error between that `model` and the truth, from emission on. */
UrCurve ur_result_local_error(const UrResult *result, size_t speaker, size_t microphone,
                              const UrSignals *model, double interval);

UR_DEFINE_SHARED(UrResult, ur_result)
