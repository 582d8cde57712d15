/* What a window does with its scene besides showing it: Optimise, the report, and the dialogs. */
#pragma once

#include "app/job.h"

/* Adds the actions. Long work shows in `bar`, and stops when the scene is replaced. */
void ur_tools_attach(GtkWindow *window, UrJobBar *bar);
