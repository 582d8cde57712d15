/* What a window does with its scene besides showing it: Optimise, the report, and the dialogs. */
#pragma once

#include "app/job.h"
#include "app/window.h"

/* Adds the actions. Long work shows in `bar`. */
void ur_tools_attach(UrWindow *window, UrJobBar *bar);
/* Stops that work, as when its scene is closed. */
void ur_tools_cancel(UrWindow *window);
