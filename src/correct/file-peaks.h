/* Signs that a scene's files were edited one by one. Loudspeakers can cancel each other's echoes
 * only if their recordings keep the levels and the times between them. */
#pragma once

#include "scene/scene.h"

typedef struct {
    bool share_level; /* every file's peak is equally tall, as after normalising */
    bool share_time;  /* it comes at the same sample, as after trimming */
} UrFilePeaks;

/* Both are false with fewer than two readable files. */
UrFilePeaks ur_compare_file_peaks(const UrScene *scene);
