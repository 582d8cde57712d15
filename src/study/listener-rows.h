/* The rows of scores for an inverse that designs for listeners. A recording never scores a filter
 * that was designed from it, so each microphone is left out of a design of its own. */
#pragma once

#include "inverse/inverse.h"
#include "study/result.h"

/* Whether any row needs a design without its microphone, which takes long. */
bool ur_scene_leaves_out(const UrScene *scene);

/* Fills a result that has no rows yet. With `is_preview`, quick predicted rows stand in for those
 * that leave a microphone out. False if cancelled. */
bool ur_result_score_listeners(UrResult *result, const UrInverseInput *input, const void *prepared,
                               bool is_preview);
