/* How long work reports how far it is, and learns that it should stop. NULL is allowed for a
 * UrProgress and for each of its members. */
#pragma once

#include "core/error.h"

typedef struct {
    GCancellable *cancellable;
    /* May be called from any thread. `stage` is translated, and lasts only for the call. */
    void (*report)(double fraction, const char *stage, void *data);
    void *data;
} UrProgress;

/* Reports, then returns false with G_IO_ERROR_CANCELLED if the work should stop. */
bool ur_progress_step(const UrProgress *progress, double fraction, const char *stage,
                      GError **error);
bool ur_progress_cancelled(const UrProgress *progress);

/* For work within a larger job: it stops with that job, and reports nothing. */
static inline UrProgress ur_progress_quiet(const UrProgress *progress)
{
    return (UrProgress){progress ? progress->cancellable : NULL};
}
