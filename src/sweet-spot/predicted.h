/* Scores for listeners who have moved, from what their inverse knows of the sound field there. */
#pragma once

#include "study/request.h"
#include "study/score.h"

typedef struct {
    const UrScene *scene;
    const UrRequest *request;
    const void *prepared;
    const UrSignals *filters; /* at the scene's rate */
} UrPrediction;

/* The mean over listeners and their inputs, when they stand and face as in `moved` and sound is
 * quicker by the factor `speed_ratio`. NaN if cancelled. */
UrScore ur_predict_moved(const UrPrediction *prediction, const UrScene *moved, double speed_ratio);
