/* For work that takes a stretch of a larger job's progress. */
#pragma once

#include "core/progress.h"

typedef struct {
    const UrProgress *whole;
    double from, to;
} UrProgressPart;

static inline void ur_report_part(double fraction, const char *stage, void *data)
{
    const UrProgressPart *part = data;
    ur_progress_step(part->whole, part->from + fraction * (part->to - part->from), stage, NULL);
}

/* Lasts as long as `part`. */
static inline UrProgress ur_progress_part(UrProgressPart *part)
{
    return (UrProgress){ur_progress_quiet(part->whole).cancellable, ur_report_part, part};
}
