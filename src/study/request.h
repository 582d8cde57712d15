/* What an inverse is asked for a scene. */
#pragma once

#include "inverse/inverse.h"
#include "scene/scene.h"
#include "study/target.h"

/* `input` points into the other members and into the scene, so do not copy it. */
typedef struct {
    UrInverseInput input;
    UrSetup setup;
    UrRouting routing;
    UrToneTarget target;
} UrRequest;

/* Leaves the model and the recordings out. Fails if the target's file cannot be read. */
bool ur_request_init(UrRequest *request, const UrScene *scene, const UrProgress *progress,
                     GError **error);
