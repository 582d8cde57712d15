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

/* The mean over listeners and their inputs, when all have moved by `move` and sound is quicker by
 * the factor `speed_ratio`. NaN if cancelled. */
UrScore ur_predict_moved(const UrPrediction *prediction, UrVector move, double speed_ratio);
