#include "core/progress.h"

bool ur_progress_step(const UrProgress *progress, double fraction, const char *stage,
                      GError **error)
{
    if (!progress)
        return true;
    if (progress->report)
        progress->report(fraction, stage, progress->data);
    return !g_cancellable_set_error_if_cancelled(progress->cancellable, error);
}

bool ur_progress_cancelled(const UrProgress *progress)
{
    return progress && g_cancellable_is_cancelled(progress->cancellable);
}
