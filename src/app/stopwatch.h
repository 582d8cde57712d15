/* `unroom --measure`: how quickly the real window answers. docs/performance.md has the figures. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

/* On the monotonic clock, with the loading of libraries counted in. Call it first in main. */
gint64 ur_stopwatch_process_start(void);

/* Opens a window of the default size and layout, moves its sliders, prints the times as JSON and
 * closes it. Returns an exit status. */
int ur_stopwatch_run(GtkApplication *application, UrSession *session, gint64 started);
