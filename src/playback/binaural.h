/* What the two ears of a head hear, for Listen. */
#pragma once

#include "study/pipeline.h"

/* Whether that microphone is an ear, or else some listener is. */
bool ur_can_hear_binaurally(const UrScene *scene, size_t microphone);

typedef struct {
    UrTrial trial; /* owned */
    UrScore row;   /* says what is played */
    size_t output_count;
    size_t outputs[2]; /* of the trial's truth: one microphone, or the left ear and the right */
} UrHearing;

/* A row of the result, at its own microphone alone. */
UrHearing ur_hearing_of_row(const UrResult *result, size_t row);
/* Widens it to both ears: to the microphone's other ear if that was recorded too, or else to a
 * prediction for a listener's head. It stays as it is if there is neither. */
bool ur_hearing_add_head(UrHearing *hearing, const UrScene *scene, UrPipeline *pipeline,
                         const UrProgress *progress, GError **error);
void ur_hearing_clear(UrHearing *hearing);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrHearing, ur_hearing_clear)
