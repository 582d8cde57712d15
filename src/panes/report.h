/* One PDF with the scene, the scores and every figure. */
#pragma once

#include "study/pipeline.h"

/* Computes all that the figures need, which takes seconds, and writes atomically. Figures of one
 * pair show this one, counted from 0. `name` heads the report if the scene has no title; it may
 * be NULL. Fails as the pipeline does, and on a `path` that the scene reads. */
bool ur_report_write(const UrScene *scene, const char *name, size_t speaker, size_t microphone,
                     const char *path, const UrProgress *progress, GError **error);
